using PumpMonitor.Sensors.Buses;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Ds18b20;

namespace PumpMonitor.Tests.Inputs.Temperature;

public sealed class Ds18b20Tests : IDisposable
{
    private const string Id = "28-0316a2795bff";

    private readonly Folder sysfs = new();

    [Theory]
    [InlineData("91 01 4b 46 7f ff 0f 10 25", 25.0625)]
    [InlineData("5e ff 4b 46 7f ff 02 10 b6", -10.125)]
    public void The_driver_reads_and_the_emulator_writes_the_kernels_file(string bytes, double celsius)
    {
        using Bench bench = WithFile($"{bytes} : crc={bytes[^2..]} YES\n{bytes} t=0\n");

        Assert.Equal(celsius, bench.Reading().Value);
        Assert.Equal($"{bytes} : crc={bytes[^2..]} YES\n{bytes} t={(int)(1000 * celsius)}\n", new Ds18b20Probe(() => celsius).ReadFile());
    }

    [Theory]
    [InlineData("", "no answer")]
    [InlineData("ff ff ff ff ff ff ff ff ff : crc=c9 NO", "no answer")]
    [InlineData("91 03 4b 46 7f ff 0f 10 25 : crc=25 YES", "wrong checksum")]
    [InlineData("50 05 4b 46 7f ff 0c 10 1c : crc=1c YES", "lost power")]
    [InlineData("00 00 00 00 00 00 00 00 00 : crc=00 YES", "held low")]
    public void Failures_that_look_like_temperatures_are_refused(string file, string failure)
    {
        using Bench bench = WithFile(file);

        Assert.Contains(failure, bench.Failure());
    }

    [Fact]
    public void A_true_85_degrees_is_told_from_the_power_up_value_and_a_failed_conversion()
    {
        Ds18b20Probe probe = new(() => 85);
        probe.Inject(DeviceFault.Reset);
        Assert.StartsWith("50 05 4b 46 7f ff 0c 10 1c", probe.ReadFile());
        using Bench hot = new(probe, $"chip: ds18b20, id: {Id}", "unit: degC"), starved = WithFile(new Ds18b20Probe(() => double.NaN).ReadFile());

        Assert.Equal(85, hot.Reading().Value);
        Assert.Contains("too little power", starved.Failure());
    }

    [Fact]
    public void A_missing_probe_is_told_from_a_bus_that_is_off()
    {
        using Bench missing = In(sysfs.Path), off = In(sysfs["absent"]);

        Assert.StartsWith($"no answer from 1-Wire probe {Id}", missing.Failure());
        Assert.StartsWith("1-Wire is not enabled", off.Failure());
    }

    public void Dispose() => sysfs.Dispose();

    private static Bench In(string folder) => new(new LinuxHardware(TimeProvider.System) { OneWireFolder = folder }, $"chip: ds18b20, id: {Id}", "unit: degC");

    private Bench WithFile(string text)
    {
        Directory.CreateDirectory(sysfs[Id]);
        sysfs.Write($"{Id}/w1_slave", text);
        return In(sysfs.Path);
    }
}
