using System.Device.I2c;
using PumpMonitor.Sensors;
using PumpMonitor.Simulation.Sdp8xx;

namespace PumpMonitor.Tests.Inputs.Pressure;

public class Sdp8xxTests
{
    private const string AtCalibration = "chip: sdp810, air_pressure: 966 hPa", Start = "> 3F F9, > 36 15";

    public static TheoryData<string, int, double, double> Vectors { get; } = new()
    {
        { "17 70 B9 13 88 01 00 3C 39", 60, 100, 25 },
        { "F4 48 9E FC 18 D7 00 F0 03", 240, -12.5, -5 },
    };

    [Theory]
    [MemberData(nameof(Vectors))]
    public void The_driver_stops_starts_and_divides_by_the_chips_scale(string answer, int scale, double pascals, double celsius)
    {
        using Bench bench = new(new ScriptedChip($"{Start}, < {answer}"), AtCalibration, "channel: pressure", "channel: temperature");
        Sample[] samples = bench.Read();

        Assert.Equal((pascals, pascals * scale, celsius), (samples[0].Reading.Value, samples[0].Raw, samples[1].Reading.Value));
    }

    [Theory]
    [MemberData(nameof(Vectors))]
    public void The_emulator_answers_only_once_started_and_then_takes_only_stop(string answer, int scale, double pascals, double celsius)
    {
        Sdp8xxChip chip = new(scale, () => (pascals, celsius));
        using I2cDevice wires = chip.Connect();
        Assert.Throws<IOException>(() => Bench.Ask(wires, "", 9));

        wires.Write([0x36, 0x15]);
        chip.Pass(TimeSpan.FromMilliseconds(8));

        Assert.Equal(answer, Bench.Ask(wires, "", 9));
        Assert.Throws<IOException>(() => wires.Write([0x36, 0x15]));
    }

    [Fact]
    public void Thin_air_means_a_higher_differential_than_the_chip_says()
    {
        using Bench bench = new(new ScriptedChip($"{Start}, < 17 70 B9 13 88 01 00 3C 39"), "chip: sdp810, air_pressure: 805 hPa", "channel: pressure");

        Assert.Equal(120, bench.Reading().Value, 1e-9);
    }

    [Theory]
    [InlineData("17 71 B9 13 88 01 00 3C 39")]
    [InlineData("17 70 B9 13 89 01 00 3C 39")]
    [InlineData("17 70 B9 13 88 01 00 F0 39")]
    public void One_wrong_byte_in_any_word_fails_its_checksum(string answer)
    {
        using Bench bench = new(new ScriptedChip($"{Start}, < {answer}"), AtCalibration, "channel: pressure");

        Assert.Contains("wrong checksum", bench.Failure());
    }

    [Theory]
    [InlineData(520, Status.Uncertain)]
    [InlineData(900, Status.Bad)]
    [InlineData(-900, Status.Bad)]
    public void Too_much_pressure_is_not_good(double pascals, Status status)
    {
        using Bench bench = new(new Sdp8xxChip(60, () => (pascals, 20)), AtCalibration, "channel: pressure");

        Assert.Equal(status, bench.Reading().Status);
    }
}
