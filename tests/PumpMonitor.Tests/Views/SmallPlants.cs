namespace PumpMonitor.Tests.Views;

/// <summary>Two small installations that can be worked out by hand. Each gives its sensors' values for a second, in their own units.</summary>
internal static class SmallPlants
{
    public const string SumpSensors = """
        sampling: { rate: 1 Hz }
        sensors: { level: { range: [0 m, 4 m], accuracy: 0.25 %FS }, amps: { range: [0 A, 10 A], accuracy: 1 % } }
        wells: { sump: { name: Cellar sump, level: level, area: 2 m2, high_level: 1.5 m } }

        """;

    /// <summary>36 m³/h flow in. The well fills for 100 s, and 108 m³/h empty it in 50 s, so each cycle pumps 1.5 m³.</summary>
    public const string Sump = SumpSensors + "pumps: { p: { name: Sump pump, source: { well: sump }, current: amps } }\n";

    public const int SumpCycle = 150;

    /// <summary>0.2 l/s are drawn. The tank empties for 150 s, and 0.8 l/s fill it in 50 s, so each cycle pumps 40 l.</summary>
    public const string House = """
        sampling: { rate: 1 Hz }
        sensors: { pressure: { range: [0 barg, 10 barg], accuracy: 0.25 %FS }, power: { range: [0 W, 2000 W], accuracy: 1 % } }
        tanks: { tank: { name: Cellar tank, pressure: pressure, volume: 100 l, precharge: 1.8 barg } }
        pumps: { p: { destination: { tank: tank }, electrical_power: power } }

        """;

    public const int HouseCycle = 200;

    public static double[] SumpAt(int second, double amps = 5)
    {
        int inCycle = second % SumpCycle;
        return inCycle < 100 ? [0.5 + (0.005 * inCycle), 0] : [1 - (0.01 * (inCycle - 100)), amps * Ripple(second)];
    }

    // Boyle's law, in bar absolute.
    public static double[] HouseAt(int second)
    {
        int inCycle = second % HouseCycle;
        double litres = inCycle < 150 ? 37 - (0.2 * inCycle) : 7 + (0.6 * (inCycle - 150));
        return [(2.813 * 100 / (100 - litres)) - 1.013, inCycle < 150 ? 0 : 900 * Ripple(second)];
    }

    public static string Log(string header, int seconds, Func<int, double[]> valuesAt) => string.Join('\n', Enumerable.Range(0, seconds)
        .Select(second => $"{DateTime.UnixEpoch.AddYears(56).AddSeconds(second):s}Z,{string.Join(',', valuesAt(second))}")
        .Prepend($"time,{header}"));

    private static double Ripple(int second) => 1 + (0.0005 * Math.Sin(second));
}
