namespace PumpMonitor.Engine.Signals;

/// <summary>Computes something that needs a memory, which a formula does not have. It sees each sample after the steps, and sets inputs of the graph.</summary>
public interface ITracker
{
    IEnumerable<Signal> Inputs { get; }

    /// <summary>A frame takes these as the last sample left them.</summary>
    IEnumerable<Signal> Outputs { get; }

    void Update(SignalValues signals, SampleClock clock);
}
