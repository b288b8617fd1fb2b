using System.CommandLine;
using Microsoft.Extensions.Logging;

namespace PumpMonitor.Service;

/// <summary><c>--log-level</c>: how much the service logs.</summary>
internal static class LogLevelOption
{
    private const string Default = "info";

    private static readonly OrderedDictionary<string, LogLevel> Levels = new()
    {
        ["debug"] = LogLevel.Debug,
        [Default] = LogLevel.Information,
        ["warning"] = LogLevel.Warning,
        ["error"] = LogLevel.Error,
    };

    public static Option<string> Create()
    {
        Option<string> option = new("--log-level") { Description = "Log lines of this level and above.", DefaultValueFactory = _ => Default };
        option.AcceptOnlyFromAmong([.. Levels.Keys]);
        return option;
    }

    public static LogLevel Parse(string word) => Levels[word];
}
