using PumpMonitor.Sensors;
using PumpMonitor.Simulation.Buses;

namespace PumpMonitor.Tests.Inputs.Converters;

/// <summary>The drivers against literal bytes.</summary>
public class ConverterDriverTests
{
    private const string Loop = "signal: [4 mA, 20 mA], range: [0 m, 16 m]", AdsLoop = $"channel: 0, shunt: 150 ohm, {Loop}";

    // On opening, the binding converts twice and resets the comparator's thresholds.
    private const string AdsStart = "> 01 C3 83, > 01, < C3 83, > 01 C3 83, > 01, < C3 83, > 02 80 00, > 03 7F FF, > 01 C3 83, > 01, < 43 83, > 01, < C3 83";

    [Theory]
    [InlineData("38 40", 12, Status.Good)]
    [InlineData("FF F6", -1.25 / 150, Status.Bad)]
    public void An_ads1115_is_started_awaited_and_read(string result, double milliamps, Status status)
    {
        ScriptedChip chip = new($"{AdsStart}, > 00, < {result}, > 00, < {result}, > 01, < C3 83");
        using Bench bench = new(chip, "chip: ads1115", AdsLoop);
        Sample sample = bench.Read()[0];

        Assert.Equal(milliamps, sample.Raw, 1e-9);
        Assert.Equal(status, sample.Reading.Status);
        Assert.Empty(chip.Left);
    }

    [Theory]
    [InlineData("38 40", "", 1.8)]
    [InlineData("7F F0", "the converter is at the end of its range", double.NaN)]
    public void An_ads1015_has_its_own_rates_and_last_code(string result, string reason, double volts)
    {
        ScriptedChip chip =
            new($"{ScriptedChip.Times(2, "> 01 E3 03, > 01, < E3 03")} > 02 80 00, > 03 7F FF, > 01 E3 03, > 01, < E3 03, > 00, < {result}, > 00, "
                + $"< {result}, > 01, < E3 03");
        using Bench bench = new(chip, "chip: ads1015, supply_voltage: 5 V", "channel: 2, signal: [0 V, 4 V], range: [0 m, 4 m]");
        Reading reading = bench.Reading();

        Assert.Equal(reason, reading.Reason ?? "");
        Assert.Equal(volts, reading.Value, 1e-9);
    }

    [Theory]
    [InlineData($"{AdsStart}, > 00, < 00 00, > 00, < 00 00, > 01, < 85 83", "was reset")]
    [InlineData($"{AdsStart}, > 00, < 38 40, > 00, < 28 40", "garbled")]
    [InlineData("> 01 C3 83, > 01, < 2E E0", "'chip' and 'address'")]
    [InlineData("> 01 C3 83, > 01, < 43 83, > 01, < 43 83, > 01, < 43 83, > 01, < 43 83, > 01, < 43 83", "never finishes")]
    public void An_ads1115_that_is_reset_garbled_foreign_or_stuck_gives_no_number(string script, string failure)
    {
        using Bench bench = new(new ScriptedChip(script), "chip: ads1115", AdsLoop);

        Assert.Contains(failure, bench.Failure());
    }

    [Theory]
    [InlineData("mcp3008", 3, "01 B0 00", "FF 02 6C", 1.99805)]
    [InlineData("mcp3208", 5, "07 40 00", "FF 09 B2", 1.99966)]
    public void An_mcp3x08_gives_its_code_as_a_part_of_the_reference(string chip, int channel, string sent, string answer, double volts)
    {
        using Bench bench = new(new ScriptedSpi(sent, answer), $"chip: {chip}", $"channel: {channel}, signal: [0 V, 3 V], range: [0 m, 3 m]");

        Assert.Equal(volts, bench.Reading().Value, 1e-5);
    }

    [Theory]
    [InlineData("00 00 00")]
    [InlineData("FF FF FF")]
    public void A_missing_mcp3008_is_not_a_signal_of_zero_or_full_scale(string answer)
    {
        using Bench bench = new(new ScriptedSpi(null, answer), "chip: mcp3008", "channel: 0, signal: [0 V, 3.3 V], range: [0 m, 3 m]");

        Assert.StartsWith("no answer at SPI bus 0, chip select 0", bench.Failure());
    }

    [Fact]
    public void An_mcp3008_forgives_one_spike_but_not_a_floating_input()
    {
        const string Sensor = "channel: 3, signal: [0 V, 3 V], range: [0 m, 3 m]";
        using Bench spiked = new(new ScriptedSpi(null, ["00 03 F0", .. Enumerable.Repeat("00 02 6C", 7)]), "chip: mcp3008", Sensor);
        using Bench floating = new(new ScriptedSpi(null, "00 02 6C", "00 01 6C"), "chip: mcp3008", Sensor);

        Assert.Equal(1.99805, spiked.Reading().Value, 1e-5);
        Assert.Contains("floats", floating.Reading().Reason);
    }

    [Theory]
    [InlineData("mcp3428", "channel: 1, signal: [0 V, 2 V]", "> A8, < 4B 00 A8, < 4B 00 28, < 4B 00 28", 1.2)]
    [InlineData("mcp3421", "signal: [0 V, 1 V]", "> 8D, < FF 06 00 0D, < FF 06 00 0D", -0.5)]
    public void An_mcp342x_divides_by_its_gain(string chip, string keys, string script, double volts)
    {
        using Bench bench = new(new ScriptedChip(script), $"chip: {chip}", $"{keys}, range: [0 m, 1 m]");

        Assert.Equal(volts, bench.Read()[0].Raw, 1e-9);
    }

    [Theory]
    [InlineData("> A8, < 4B 00 A8, < 4B 00 A8", "never finishes")]
    [InlineData("> A8, < 00 00 90, < 00 00 90", "was reset")]
    [InlineData("> A8, < 4B 00 28, < 4A 00 28", "garbled")]
    public void An_mcp342x_that_is_stuck_reset_or_garbled_gives_no_number(string script, string failure)
    {
        using Bench bench = new(new ScriptedChip(script), "chip: mcp3428", "channel: 1, signal: [0 V, 2 V], range: [0 m, 1 m]");

        Assert.Contains(failure, bench.Failure());
    }

    [Theory]
    [InlineData("2E E0", 12, null)]
    [InlineData("FF FF", -0.001, "open loop")]
    [InlineData("7D 00", 32, "shorted loop")]
    public void An_ina219_reads_its_shunt_as_signed(string shunt, double milliamps, string? reason)
    {
        ScriptedChip chip = new($"> 00 39 FF, > 00, < 39 FF, > 01, < {shunt}, > 01, < {shunt}, > 00, < 39 FF");
        using Bench bench = new(chip, "chip: ina219, shunt: 10 ohm", Loop);
        Sample sample = bench.Read()[0];

        Assert.Equal(milliamps, sample.Raw, 1e-9);
        Assert.Equal(reason, sample.Reading.Reason);
    }

    /// <summary>Gives its answers in turn, over and over.</summary>
    private sealed class ScriptedSpi(string? expected, params string[] answers) : SpiChip
    {
        private int next;

        protected override void PowerUp() => next = 0;

        protected override void Exchange(ReadOnlySpan<byte> received, Span<byte> answer)
        {
            Assert.Equal(expected ?? Bench.Hex(received), Bench.Hex(received));
            Bench.Bytes(answers[next++ % answers.Length]).CopyTo(answer);
        }
    }
}
