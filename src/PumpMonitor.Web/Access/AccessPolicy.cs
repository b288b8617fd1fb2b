using System.Net;
using Microsoft.AspNetCore.Http;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Web.Access;

/// <summary>Who may change something through the page. The API publishes these names in lower case.</summary>
internal enum ChangeAccess
{
    /// <summary>Anybody who can reach the page, which is only this machine.</summary>
    Open,

    /// <summary>Whoever has the token.</summary>
    Token,
    Refused,
}

/// <summary>Decides who may read and who may change. Each check throws a <see cref="RefusedException"/>.</summary>
internal sealed class AccessPolicy(HttpSettings settings, Token? token)
{
    public const string HowToAllowChanges = $"Set 'token_file' under 'http' in the station file, or {Token.DefaultVariable}.";

    private readonly HashSet<string> names =
        new(["localhost", Environment.MachineName, $"{Environment.MachineName}.local", .. settings.Hosts], StringComparer.OrdinalIgnoreCase);

    public ChangeAccess Changes
    {
        get
        {
            if (token is not null)
            {
                return ChangeAccess.Token;
            }

            // A stated host means a proxy or a tunnel, through which loopback is open to others.
            return settings.Listen.IsLoopback && settings.Hosts.Count == 0 ? ChangeAccess.Open : ChangeAccess.Refused;
        }
    }

    public void Admit(HttpRequest request)
    {
        // Another site can point its own name at this address, but cannot make a browser ask for the bare address as its own.
        if (!names.Contains(request.Host.Host.TrimEnd('.')) && !IPAddress.TryParse(request.Host.Host, out _))
        {
            throw new RefusedException(StatusCodes.Status421MisdirectedRequest,
                "This station does not answer to that name. Use its IP address, or list the name in 'hosts' under 'http'.");
        }

        bool followsLink = HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Mode"] == "navigate";
        if (IsFromAnotherSite(request) && !followsLink)
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }
    }

    public void AdmitChange(HttpRequest request)
    {
        if (Changes == ChangeAccess.Refused)
        {
            throw new RefusedException(StatusCodes.Status403Forbidden,
                $"This page is open to the network, so changes need a token, and the station has none. {HowToAllowChanges}");
        }

        if (token is not null && !(request.Headers.Authorization.ToString().Split(' ') is [var scheme, var offered]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) && token.Matches(offered)))
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusedException(StatusCodes.Status401Unauthorized, "Changes need the station's token.");
        }

        // No form can send this type, and a script on another site must first ask leave to, which is never given.
        if (request.ContentType?.Split(';')[0].Trim().Equals("application/json", StringComparison.OrdinalIgnoreCase) != true)
        {
            throw new RefusedException(StatusCodes.Status415UnsupportedMediaType, "Send JSON, with 'Content-Type: application/json'.");
        }
    }

    // Browsers send Sec-Fetch-Site only to loopback and over TLS.
    private static bool IsFromAnotherSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [var site, ..]
        ? site is not ("same-origin" or "none")
        : request.Headers.Origin is [var origin, ..]
            && !(origin?.Split("://") is [_, var authority] && authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
}
