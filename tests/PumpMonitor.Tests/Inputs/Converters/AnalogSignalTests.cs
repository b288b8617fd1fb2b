using PumpMonitor.Sensors;
using PumpMonitor.Simulation.Ads1115;

namespace PumpMonitor.Tests.Inputs.Converters;

public class AnalogSignalTests
{
    private const string Ratiometric =
        "signal: [0.5 V, 4.5 V], divider: { series: 10 kohm, to_ground: 10 kohm }, supply: { channel: 1, nominal: 5 V, divider: 0.5 }, range: [0 m, 100 m]";

    [Theory]
    [InlineData(-12, Status.Bad, "reversed")]
    [InlineData(0, Status.Bad, "open loop")]
    [InlineData(3.59, Status.Bad, "3.6 mA or less")]
    [InlineData(3.61, Status.Uncertain, "bottom")]
    [InlineData(3.81, Status.Good, "")]
    [InlineData(12, Status.Good, "")]
    [InlineData(20.49, Status.Good, "")]
    [InlineData(20.51, Status.Uncertain, "top")]
    [InlineData(21.01, Status.Bad, "21 mA or more")]
    [InlineData(40, Status.Bad, "shorted loop")]
    public void A_loop_has_failure_levels_and_guard_bands(double milliamps, Status status, string reason)
    {
        Reading reading = Read("signal: [4 mA, 20 mA], shunt: 125 ohm, range: [0 m, 16 m]", milliamps / 8).Reading;

        Assert.Equal(status, reading.Status);
        Assert.Contains(reason, reading.Reason ?? "");
        Assert.Equal(status == Status.Bad ? double.NaN : milliamps - 4, reading.Value, 1e-3);
    }

    [Theory]
    [InlineData("signal: [4 mA, 20 mA], shunt: 100 ohm, range: [0 kPa, 60 kPa], square_root: true", 1.2, 15_000)]
    [InlineData("signal: [4 mA, 20 mA], shunt: 100 ohm, range: [10 m, 0 m]", 0.8, 7.5)]
    [InlineData("signal: [0 V, 10 V], divider: { series: 30 kohm, to_ground: 10 kohm }, range: [0 m, 50 m]", 2, 40)]
    public void A_signal_is_scaled_through_its_shunt_divider_and_root(string keys, double volts, double expected) =>
        Assert.Equal(expected, Read(keys, volts).Reading.Value, 1e-6);

    [Theory]
    [InlineData(1.25, 2.5)]
    [InlineData(1.175, 2.35)]
    public void A_ratiometric_signal_follows_its_supply_and_shows_the_volts_on_its_wire(double signal, double supply)
    {
        Sample sample = Read(Ratiometric, signal, supply);

        Assert.Equal(50, sample.Reading.Value, 1e-6);
        Assert.Equal(2 * signal, sample.Raw, 1e-6);
    }

    [Theory]
    [InlineData(Ratiometric, 0.01, 2.5, "open wire")]
    [InlineData(Ratiometric, 2.5, 2.5, "shorted to the supply")]
    [InlineData(Ratiometric, 0.8, 1.6, "supply is far from nominal")]
    [InlineData("signal: [2 V, 10 V], divider: 0.25, range: [0 kPa, 60 kPa], square_root: true", 0.27, 0, "far too low")]
    [InlineData("signal: [0 V, 3.2 V], range: [0 m, 1 m]", 3.4, 0, "end of its range")]
    public void A_voltage_at_a_rail_is_no_measurement(string keys, double signal, double supply, string reason) =>
        Assert.Contains(reason, Read(keys, signal, supply).Reading.Reason);

    private static Sample Read(string keys, params double[] volts)
    {
        using Bench bench = new(new Ads1115Chip(input => volts[input], is12Bit: false), "chip: ads1115", $"channel: 0, {keys}");
        return bench.Read()[0];
    }
}
