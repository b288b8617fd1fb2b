using PumpMonitor.Engine.Values;
using PumpMonitor.Sensors.Calibration;

namespace PumpMonitor.Tests.Commissioning;

public sealed class CalibrationTests : IDisposable
{
    private const string Gauge = """
        devices: { adc: { chip: ads1115 } }
        sensors: { p: { device: adc, channel: 0, signal: [4 mA, 20 mA], shunt: 120 ohm, range: [-5 barg, 5 barg], accuracy: 0.5 %FS } }
        """;

    private static readonly Sensor Sensor = Yaml.Station(Gauge).Sensors[0];
    private static readonly Calibrator Calibrator = Calibrator.For(Sensor).Value;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0.1e5, 0)]
    [InlineData(1.05e5, 1e5)]
    [InlineData(3e5, 3e5)]
    [InlineData(5e5, 5e5)]
    [InlineData(-1.8e5, -2e5)]
    public void A_calibration_is_straight_between_its_points_and_beyond(double read, double truth) =>
        Assert.Equal(truth, Calibrator.Calibrate([(4e5, 4e5), (0.1e5, 0), (2e5, 2e5)], default).Value.Apply(read), 1e-6);

    [Fact]
    public void Zeroing_twice_takes_the_offset_off_once_and_on_top_of_the_calibration()
    {
        Correction doubled = Calibrator.Calibrate([(0, 0), (1e5, 1.1e5)], default).Value;
        Correction zeroed = Calibrator.Zero(Calibrator.Zero(doubled, 5000, 0, default).Value, 5000, 0, default).Value;

        Assert.Equal(0, zeroed.Apply(5000), 1e-6);
        Assert.Equal(1.1e5, zeroed.Apply(1.05e5), 1e-6);
    }

    [Fact]
    public void What_would_store_an_error_is_refused()
    {
        Assert.Contains("not steady", Calibrator.SteadyMean([0, 9000, 0, 9000, 0, 9000]).Reason);
        Assert.Contains("not steady", Calibrator.SteadyMean([0, 1200, 2400, 3600, 4800, 6000]).Reason);
        Assert.Contains("open loop", Calibrator.SteadyMean([0, Reading.Bad("open loop"), 0]).Reason);
        Assert.Contains("at most 0.2 barg", Calibrator.Zero(null, 0.21e5, 0, default).Reason);
        Assert.Contains("does not read higher", Calibrator.Calibrate([(1e5, 0), (0, 1e5)], default).Reason);
        Assert.Contains("over 20 % of the span", Calibrator.Calibrate([(0, 0), (1000, 2000)], default).Reason);
    }

    [Theory]
    [InlineData("{ chip: mqtt }", "topic: t, stale_after: 9 s, unit: barg", "unit: barg", "unit: psig")]
    [InlineData("{ chip: mcp3008, reference_voltage: 3.3 V }", "channel: 0, signal: [0.5 V, 2.5 V]", "3.3 V", "3 V")]
    [InlineData("{ chip: hsc, transfer_function: A }", "", "function: A", "function: B")]
    [InlineData(
        "{ chip: modbus_tcp, host: 127.0.0.1, unit_id: 1, numbering: from_1 }", "holding_register: 1, type: int16, scale: 0.1, unit: barg", "0.1,", "0.01,")]
    [InlineData("{ chip: modbus_tcp, host: 127.0.0.1, unit_id: 1, numbering: from_1 }", "holding_register: 1, type: int16, unit: barg", "from_1", "from_0")]
    public void A_correction_does_not_outlive_a_change_of_scaling(string device, string keys, string before, string after)
    {
        string station = $"devices: {{ d: {device} }}\nsensors: {{ p: {{ device: d, range: [0 barg, 6 barg], {keys} }} }}";

        Assert.NotEqual(Correction.WiringOf(Yaml.Station(station).Sensors[0]), Correction.WiringOf(Yaml.Station(station.Replace(before, after)).Sensors[0]));
    }

    [Fact]
    public void A_damaged_file_makes_readings_uncertain_and_does_not_stop_the_monitoring()
    {
        folder.Write(CalibrationFile.Name, "version: 1\nsensors: [");
        Corrections corrections = new(Yaml.Station(Gauge), folder.Path);

        Assert.Equal(Reading.Uncertain(1e5, "calibration.yaml cannot be read", QualityReasons.Imprecise), corrections.Apply(0, 1e5));
        Assert.Contains("calibration.yaml:", corrections.Failure);
    }

    [Fact]
    public void A_file_of_the_first_version_opens_and_is_written_back_the_same()
    {
        string text = """
            # Written by 'pumpmonitor zero' and 'pumpmonitor calibrate'.
            version: 1
            sensors:
              'gone':
                wiring: 'elsewhere'
                unit: '°F'
                zeroed: 2026-03-01T08:00:00Z
                tare: 1.8
              'p':
                wiring: 'I2C bus 1, address 0x48, channel 0, GaugePressure from -500000 to 500000, input 0.48 to 2.4 V'
                unit: 'barg'
                calibrated: 2026-03-01T08:00:00Z
                points:
                  - { read: 0.02, true: 0 }
                  - { read: 4.02, true: 4 }
                zeroed: 2026-03-02T09:30:00Z
                tare: 0.01

            """;
        string path = folder.Write(CalibrationFile.Name, text);
        CalibrationFile file = new(folder.Path);
        file.Save();

        Assert.Equal(1.97e5, file.Of(Sensor)!.Apply(2e5), 1e-6);
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Fact]
    public async Task A_typed_calibration_applies_to_live_samples_until_the_wiring_changes()
    {
        Cli.Run("calibrate", folder.Write("s.yaml", Yaml.Of(Gauge)), "p", "--point", "0.1barg=0barg", "--point", "410 kPag=4barg", "--data-dir", folder.Path)
            .Succeeded();

        using Live live = new(Yaml.Station(Gauge), "- { at: 0 s, noise: 0, sensor: p, offset: 0.1 bar }");
        live.Service.Use(new Corrections(live.Station, folder.Path));
        Assert.Equal(0, (await live.RunAsync(1)).Number("p", MeasuredValues.GaugePressure), 0.1);

        Corrections rewired = new(Yaml.Station(Gauge.Replace("5 barg]", "6 barg]")), folder.Path);
        Assert.Equal(1e4, rewired.Apply(0, 1e4).Value);
        Assert.Contains("'p' is not applied", Assert.Single(rewired.Warnings));
    }

    [Fact]
    public async Task Zero_doctor_and_the_alarm_commands_work_through_the_running_service()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        string station = folder.Write("s.yaml", Yaml.Of(
            $"{Gauge}\nmqtt: {{ broker: \"{broker.Address}\" }}\nalarms: {{ p/high: {{ above: 0.05 barg, on_delay: 0 s, off_delay: 0 s, latch: true }} }}"));
        string[] where = ["--data-dir", folder[new string('d', 120)]];
        Assert.Contains("No service runs", Cli.Run(["alarms", station, .. where]).Error);
        using Child service = Child.PumpMonitor(
            ["run", station, "--simulate", folder.Write("drift.yaml", "version: 1\nsteps: [{ at: 0 s, sensor: p, offset: 0.1 bar }]"), .. where]);
        double Pressure() => (double?)dashboard.JsonOn("state/p").LastOrDefault()?["pressure_gauge_kpa"] ?? double.NaN;
        await Wait.Until(() => Math.Abs(Pressure() - 10) < 1, "the offset");

        Assert.Contains("The running service applies it now", Cli.Run(["zero", station, "p", "--for", "0.5s", .. where]).Succeeded().Output);
        await Wait.Until(() => Math.Abs(Pressure()) < 1, "the tare");

        Assert.Matches(
            @"as its running service reads it .* p 0 12\.1\d mA 0\.\d+ barg .* Nothing to fix", Cli.Run(["doctor", station, .. where]).Succeeded().Prose);
        Assert.Contains("WARNING p/high: latched since", Cli.Run(["alarms", station, .. where]).Succeeded().Output);
        Cli.Run(["acknowledge", station, "p/hihg", .. where]).RefusedWith("Did you mean 'p/high'?");
        Cli.Run(["shelve", station, "p/high", "--for", "1", .. where]).RefusedWith("from 1 s to 7 d");
        Cli.Run(["acknowledge", station, "all", .. where]).Succeeded();
        Assert.StartsWith("No alarms.", Cli.Run(["alarms", station, .. where]).Output);
        Cli.Run(["run", station, "--simulate", .. where]).RefusedWith("Another pumpmonitor");
    }

    [Fact]
    public void A_sensor_under_pressure_is_not_zeroed()
    {
        Cli zero = Cli.Run(
            "zero", Folder.InRepository("hardware/field-station/station.yaml"), "discharge", "--for", "0.5s", "--simulate", "--data-dir", folder.Path);

        Assert.Equal(1, zero.ExitCode);
        Assert.Contains("Vent or equalise it", zero.Error);
        Assert.False(File.Exists(folder[CalibrationFile.Name]));
    }
}
