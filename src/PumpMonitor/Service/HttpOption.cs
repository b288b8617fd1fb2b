using System.CommandLine;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Service;

/// <summary><c>--http</c>, which overrides where the page is served.</summary>
internal static class HttpOption
{
    public static HttpSettings Apply(ListenAddress? given, Station station) =>
        station.Settings<HttpSettings>() with { Listen = given ?? station.Settings<HttpSettings>().Listen };

    public static Option<ListenAddress?> Create(string whenNotGiven) =>
        ParsedOption.Create("--http", "HOST:PORT", $"Serve the page here, or nowhere with 'off' [default: {whenNotGiven}].", ListenAddress.Parse);
}
