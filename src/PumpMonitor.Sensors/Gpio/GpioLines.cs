namespace PumpMonitor.Sensors.Gpio;

/// <summary>The resistor inside the chip that holds an open input.</summary>
public enum Pull
{
    Up,
    Down,
    None,
}

/// <summary>How an input is watched.</summary>
/// <param name="Debounce">A level counts once it has lasted this long.</param>
/// <param name="ReportsBothEdges">Otherwise only falling ones.</param>
public sealed record GpioInputMode(Pull Pull, TimeSpan Debounce, bool ReportsBothEdges)
{
    internal static SettingDefinition<Pull> PullSetting { get; } = Define.Choice(
            "pull", [("up", Pull.Up), ("down", Pull.Down), ("none", Pull.None)], help: "The Pi's own resistor, which holds the line while it is open.")
        .WithDefault("up");

    internal static SettingDefinition<TimeSpan?> DefineDebounce(string help) => Define.Duration("debounce", min: "0 ms", max: "1 s", help);

    internal static Pull? ReadPull(Section device) => PullSetting.TryRead(device, out Pull pull) ? pull : null;
}

/// <summary>An edge, as the kernel saw it.</summary>
/// <param name="Sequence">Counts from 1 since the line was opened, and wraps. A gap is edges that the queue had no room for.</param>
public readonly record struct Edge(long Nanoseconds, uint Sequence)
{
    /// <summary>The longest queue that the kernel keeps. When it is full, the oldest edge goes.</summary>
    public const int QueueLength = 1024;
}

public interface IGpioInput : IDisposable
{
    bool IsHigh();

    /// <summary>Takes the queued edges, oldest first, without waiting.</summary>
    /// <returns>How many.</returns>
    int TakeEdges(Span<Edge> edges);
}

public interface IGpioOutput : IDisposable
{
    void Drive(bool isHigh);
}
