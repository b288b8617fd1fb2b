namespace PumpMonitor.Monitoring.Instruments;

/// <summary>A failed sensor must never be worse than none. So what the station would use without it stands in, marked as uncertain.</summary>
internal static class StandIns
{
    /// <summary>The signal, or while that is bad its stand-in.</summary>
    /// <param name="reason">Says what stands in for what.</param>
    /// <param name="reasons">Those of the stand-in, besides <see cref="QualityReasons.StandIn"/>.</param>
    public static Signal OrElse(this Graph graph, Signal signal, Signal standIn, string reason, QualityReasons reasons = QualityReasons.None)
    {
        if (graph.ConstantOf(signal) is not null)
        {
            return signal;
        }

        return graph.WithStandIns(signal, [standIn], outputCount: 1, (inputs, outputs) =>
        {
            // A reading beyond what the formulas know may well be true, and a stand-in would then hide it.
            bool takesOver = inputs[0].Status == Status.Bad && !inputs[0].Has(QualityReasons.Extrapolated) && inputs[1].IsUsable;
            outputs[0] = takesOver ? Mark(inputs[1], reason, reasons) : inputs[0];
        })[0];
    }

    /// <summary>A sensor's signal, or while that is bad what it read before. It suits what changes slowly or seldom.</summary>
    /// <param name="owner">The part under which the value is saved.</param>
    /// <param name="initial">Stands in until the sensor has held a value: the value that a station without it assumes.</param>
    /// <param name="min">A reading under this is not kept.</param>
    public static Signal OrLastGoodValue(
        this StationModelBuilder model, string owner, string sensor, Signal signal, double initial, double min = double.MinValue)
    {
        Signal kept = model.Graph.Discrete(model.Graph.Input(initial));
        model.AddTracker(owner, "last_good_value", new LastGoodValue(signal, kept, usual: initial, min));
        string reason = $"{sensor}: bad, so its last good value stands in";
        return model.UnratedWhileStandingIn(sensor, model.Graph.OrElse(signal, kept, reason, QualityReasons.Fallback));
    }

    /// <summary>No error is traced through a stand-in, so what rests on one has no uncertainty.</summary>
    public static Signal UnratedWhileStandingIn(this StationModelBuilder model, string sensor, Signal signal)
    {
        model.Add(new ErrorSource($"what stands in for {sensor}", signal, reading => reading.Has(QualityReasons.StandIn) ? double.NaN : 0));
        return signal;
    }

    /// <summary>The stand-in's reading, with the failure as the first thing that it says.</summary>
    public static Reading Mark(Reading standIn, string reason, QualityReasons reasons = QualityReasons.None) =>
        standIn.IsUsable ? Reading.Uncertain(standIn.Value, reason, standIn.Reasons | reasons | QualityReasons.StandIn) : standIn;
}
