using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Web.Access;

/// <summary>The station file's <c>http</c> section. The token is read only when the service starts.</summary>
public sealed record HttpSettings(ListenAddress Listen)
{
    /// <summary>Further names under which the page may be asked for.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public (string Path, SourceLocation NamedAt)? TokenFile { get; init; }

    public (string Name, SourceLocation NamedAt)? TokenVariable { get; init; }

    public static HttpSettings Read(Section file, PartNames names)
    {
        Section? section = file.Optional("http")?.Section();
        Setting? listen = section?.Optional("listen"), tokenFile = section?.Optional("token_file"), tokenVariable = section?.Optional("token_env");
        if (tokenFile is not null)
        {
            tokenVariable?.RefuseKey("The token comes from 'token_file' or from 'token_env'. Keep one of them.");
        }

        return new HttpSettings(ReadAddress(listen) ?? ListenAddress.Default)
        {
            Hosts = [.. (section?.Optional("hosts")?.Items() ?? []).Select(ReadHost).OfType<string>()],
            TokenFile = tokenFile?.FilePath() is { } path ? (path, tokenFile.Location) : null,
            TokenVariable = tokenVariable?.Text() is { } name ? (name, tokenVariable.Location) : null,
        };
    }

    private static ListenAddress? ReadAddress(Setting? setting)
    {
        if (setting?.Text() is not { } text)
        {
            return null;
        }

        Result<ListenAddress> address = ListenAddress.Parse(text);
        if (!address.HasValue)
        {
            setting.Refuse(address.Reason);
        }

        return address.HasValue ? address.Value : null;
    }

    private static string? ReadHost(Setting setting)
    {
        string? host = setting.Text();
        if (host is not null && Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            setting.Refuse($"{Words.Quote(host)} is not a host name. Write one such as pumps.example.org, with no scheme or port.");
        }

        return host;
    }
}
