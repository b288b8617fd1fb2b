using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Notifications.Messages;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>A channel that makes one HTTP request for each notification.</summary>
internal abstract class HttpChannel : IChannel
{
    private readonly HttpClient client;
    private readonly Uri url;

    /// <param name="url">A login in it is sent as basic authentication.</param>
    /// <param name="token">A bearer token, or null.</param>
    protected HttpChannel(Uri url, string? token)
    {
        this.url = url;

        // A redirect, or a proxy in front of this machine's own address, could take a secret to where it does not belong.
        // Messages are rare, and a mobile network drops an idle connection without a word, so none is kept for long.
        SocketsHttpHandler handler = new()
        {
            AllowAutoRedirect = false,
            UseProxy = !url.IsLoopback,
            UseCookies = false,
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(10),
        };
        client = new HttpClient(handler);
        client.DefaultRequestHeaders.UserAgent.Add(new ProductInfoHeaderValue("PumpMonitor", productVersion: null));
        client.DefaultRequestHeaders.Authorization = token is null ? BasicLogin(url) : new AuthenticationHeaderValue("Bearer", token);
    }

    public async Task<Delivery> SendAsync(Notification notification, CancellationToken cancellation)
    {
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Delivery.Timeout);
        try
        {
            HttpContent? content = ContentOf(notification);
            using HttpRequestMessage request = new(content is null ? HttpMethod.Get : HttpMethod.Post, url) { Content = content };
            using HttpResponseMessage response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            return await JudgeAsync(response, deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Delivery.TimedOut;
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException)
        {
            return ConnectionFailure.Of(failure);
        }
    }

    public void Dispose() => client.Dispose();

    protected static HttpContent JsonObject(Action<Utf8JsonWriter> writeProperties)
    {
        byte[] bytes = FrameJson.Bytes(json =>
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        });
        return new ByteArrayContent(bytes) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
    }

    /// <returns>Null for a GET.</returns>
    protected abstract HttpContent? ContentOf(Notification notification);

    /// <summary>What to do about a final refusal.</summary>
    protected virtual string RemedyFor(HttpStatusCode status) => status switch
    {
        < HttpStatusCode.BadRequest => "Write the address that it redirects to, which may start with https://.",
        HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden => "Check the token or login, and what it is allowed to do.",
        _ => "Check the address.",
    };

    /// <summary>The wait that the server asks for. A date is not used, since this machine's clock may be wrong.</summary>
    protected virtual Task<TimeSpan> ReadRetryAfterAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        RetryConditionHeaderValue? asked = response.Headers.RetryAfter;
        return Task.FromResult(asked?.Delta ?? (asked?.Date - response.Headers.Date) ?? TimeSpan.Zero);
    }

    private static AuthenticationHeaderValue? BasicLogin(Uri url) => url.UserInfo.Length == 0
        ? null
        : new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo))));

    private async Task<Delivery> JudgeAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.IsSuccessStatusCode)
        {
            return Delivery.Sent;
        }

        HttpStatusCode status = response.StatusCode;
        if (status is not (HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError))
        {
            return Delivery.Refused($"The server refuses the message (HTTP {(int)status}). {RemedyFor(status)}");
        }

        string trouble = status == HttpStatusCode.TooManyRequests ? "The server's limit on messages is reached" : "The server has a fault";
        return new Delivery(DeliveryStatus.Failed, $"{trouble} (HTTP {(int)status}).", await ReadRetryAfterAsync(response, cancellation));
    }
}
