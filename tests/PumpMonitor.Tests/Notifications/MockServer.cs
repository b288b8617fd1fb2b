using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace PumpMonitor.Tests.Notifications;

/// <summary>A web server on loopback that keeps each request, and answers as the test says.</summary>
internal sealed class MockServer : IDisposable
{
    private readonly HttpListener listener = new();

    public MockServer()
    {
        listener.Prefixes.Add($"{Url}/");
        listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{Wait.FreePort()}";

    public ConcurrentQueue<Request> Requests { get; } = [];

    public int Status { get; set; } = 200;

    public string Body { get; set; } = "ok";

    public (string Name, string Value)? Header { get; set; }

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            HttpListenerContext context = await listener.GetContextAsync();
            using StreamReader body = new(context.Request.InputStream);
            Requests.Enqueue(new Request(context.Request.HttpMethod, context.Request.RawUrl!, context.Request.Headers, await body.ReadToEndAsync()));
            context.Response.StatusCode = Status;
            if (Header is var (name, value))
            {
                context.Response.AddHeader(name, value);
            }

            context.Response.Close(Encoding.UTF8.GetBytes(Body), willBlock: true);
        }
    }

    internal sealed record Request(string Method, string Path, NameValueCollection Headers, string Body)
    {
        public JsonNode Json => JsonNode.Parse(Body)!;
    }
}
