using System.Device.I2c;
using PumpMonitor.Simulation.Ads1115;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Ina219;
using PumpMonitor.Simulation.Mcp342x;
using PumpMonitor.Simulation.Mcp3x08;
using static PumpMonitor.Tests.Inputs.Bench;

namespace PumpMonitor.Tests.Inputs.Converters;

/// <summary>The emulators against literal bytes, and then each input through its driver.</summary>
public class ConverterEmulatorTests
{
    [Theory]
    [InlineData(false, "C3 83", "38 40")]
    [InlineData(false, "D3 83", "FF F6")]
    [InlineData(false, "E3 83", "1F 40")]
    [InlineData(false, "F3 83", "7F FF")]
    [InlineData(true, "C3 83", "38 40")]
    [InlineData(true, "F3 83", "7F F0")]
    public void An_ads1115_holds_its_old_result_until_it_has_converted(bool is12Bit, string config, string result)
    {
        Ads1115Chip chip = new(input => new[] { 1.8, -0.00125, 1, 4.2 }[input], is12Bit);
        using I2cDevice wires = chip.Connect();
        Assert.Equal("85 83", Ask(wires, "01", 2));

        wires.Write(Bytes($"01 {config}"));
        Assert.Equal("00 00", Ask(wires, "00", 2));
        chip.Pass(TimeSpan.FromMilliseconds(9));

        Assert.Equal((config, result), (Ask(wires, "01", 2), Ask(wires, "00", 2)));
    }

    [Theory]
    [InlineData(10, "01 B0 00", "00 02 6C")]
    [InlineData(12, "07 40 00", "00 09 B2")]
    public void An_mcp3x08_answers_for_the_channel_that_was_clocked_in(int bits, string sent, string expected)
    {
        byte[] answer = new byte[3];
        new Mcp3x08Chip(input => input switch { 3 => 1.99805, 5 => 1.99966, _ => 0.1 * input }, bits, 3.3).Connect().TransferFullDuplex(Bytes(sent), answer);

        Assert.Equal(expected, Hex(answer));
    }

    [Theory]
    [InlineData("A8", 91, "00 00 A8", "4B 00 28")]
    [InlineData("8D", 364, "00 00 00 8D", "FF 06 00 0D")]
    public void An_mcp342x_is_busy_and_then_ready(string config, int milliseconds, string busy, string ready)
    {
        Mcp342xChip chip = new(input => new[] { -0.5, 1.2, 0.3, 0.7 }[input]);
        using I2cDevice wires = chip.Connect();

        Assert.Equal(busy, Ask(wires, config, Bytes(busy).Length));
        chip.Pass(TimeSpan.FromMilliseconds(milliseconds));
        Assert.Equal(ready, Ask(wires, "", Bytes(ready).Length));
    }

    [Theory]
    [InlineData(0.12, "2E E0")]
    [InlineData(-10e-6, "FF FF")]
    [InlineData(0.5, "7D 00")]
    public void An_ina219_gives_ten_microvolts_a_count_and_forgets_its_settings_on_reset(double volts, string shunt)
    {
        Ina219Chip chip = new(_ => volts);
        using I2cDevice wires = chip.Connect();
        wires.Write(Bytes("00 39 FF"));
        Assert.Equal("00 00", Ask(wires, "01", 2));
        chip.Pass(TimeSpan.FromMilliseconds(69));

        Assert.Equal((shunt, "39 FF"), (Ask(wires, "01", 2), Ask(wires, "00", 2)));
        chip.Inject(DeviceFault.Reset);
        Assert.Equal("39 9F", Ask(wires, "00", 2));
    }

    [Theory]
    [InlineData("ads1115", 4)]
    [InlineData("ads1015", 4)]
    [InlineData("mcp3008", 8)]
    [InlineData("mcp3208", 8)]
    [InlineData("mcp3424", 4)]
    [InlineData("mcp3426", 2)]
    public void Each_sensor_gets_its_own_input(string name, int inputs)
    {
        static double Volts(int input) => 0.3 + (0.2 * input);
        EmulatedDevice chip = name switch
        {
            "ads1115" or "ads1015" => new Ads1115Chip(Volts, name == "ads1015"),
            "mcp3008" or "mcp3208" => new Mcp3x08Chip(Volts, name == "mcp3008" ? 10 : 12, 3.3),
            _ => new Mcp342xChip(Volts),
        };
        int[] order = [.. Enumerable.Range(0, inputs).Reverse()];
        using Bench bench = new(chip, $"chip: {name}", [.. order.Select(input => $"channel: {input}, signal: [0 V, 2 V], range: [0 m, 2 m]")]);

        Assert.All(order.Zip(bench.Read()), each => Assert.Equal(Volts(each.First), each.Second.Reading.Value, 0.002));
    }
}
