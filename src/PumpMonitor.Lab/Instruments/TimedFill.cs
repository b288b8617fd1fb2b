using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Readings;

namespace PumpMonitor.Lab.Instruments;

/// <summary>A flow from a stopwatch and what was collected meanwhile, by volume or by weight.</summary>
public sealed record TimedFill(Sensor Sensor, Channel Amount, Channel Time) : BenchInstrument(Sensor, [Amount, Time])
{
    public bool IsWeighed => Amount.Unit.SiSymbol == "kg";

    public override double Value(IReadOnlyList<double> read, double density, double gravity)
    {
        double volume = IsWeighed ? read[0] / density : read[0];
        return read[0] == 0 ? 0 : volume / read[1];
    }

    // No amount in no time is accepted, because that is how people write down a shut valve.
    public override string? Fault(IReadOnlyList<double> read) => (Amount: read[0], Time: read[1]) switch
    {
        { Amount: < 0 } => $"the {Amount.Name} is negative",
        { Time: < 0 } or { Time: 0, Amount: > 0 } => "the time must be more than zero",
        _ => null,
    };

    public override Equation Working(IReadOnlyList<double> read, double density, double gravity) => IsWeighed
        ? Equation.Of("Weighed flow", "Q = m / (ρ t)", $"{read[0]} / ({density} × {read[1]})", Value(read, density, gravity), "m³/s")
        : Equation.Of("Collected flow", "Q = V / t", $"{read[0]} / {read[1]}", Value(read, density, gravity), "m³/s");

    // A longer fill holds more, which is no scatter. Each fill is scaled to the mean time.
    public override IEnumerable<Average> Averages(IReadOnlyList<IReadOnlyList<double>> repeats)
    {
        var amounts = repeats[0];
        var times = repeats[1];
        if (amounts.Count != times.Count || times.Any(time => time <= 0))
        {
            return base.Averages(repeats);
        }

        double mean = times.Average();
        return [Average.OfRepeats([.. amounts.Zip(times, (amount, time) => amount * mean / time)]), new Average(mean, Samples: times.Count)];
    }
}
