using PumpMonitor.Hydraulics;
using PumpMonitor.Logs;
using PumpMonitor.Logs.Times;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Inputs;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Outputs.Sparkplug;
using PumpMonitor.Sensors.Calibration;
using PumpMonitor.Sensors.Contacts;
using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Sensors.Modbus;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Sensors.Pulses;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Tests.StationFile;

/// <summary>Users' files of version 1 keep their meaning. When one of these fails, fix the program and not the file.</summary>
public class FirstVersionTests
{
    private static readonly string Here = Folder.InRepository("tests/PumpMonitor.Tests/StationFile/Version1");

    private readonly Station water = Load("water");

    [Fact]
    public void Its_site_and_fluids_open()
    {
        Station air = Load("air");
        Fluid oil = Load("oil").Fluid.Ordinary, brine = Load("brine").Fluid.Ordinary;

        Assert.Equal(("north-1", "North works", "air", "water"), (water.Id, water.Name, water.Site.Atmosphere.Name, water.Fluid.Temperature!.Name));
        Near([9.81, 0.5, 5], water.Site.Gravity, water.Sampling.Period.TotalSeconds, water.Sampling.PublishEvery.TotalSeconds);
        Near(
            [9.80665, 0.1, 1, 20],
            air.Site.Gravity, air.Sampling.Period.TotalSeconds, air.Sampling.PublishEvery.TotalSeconds, air.Fluid.Temperature!.Constant);
        Assert.Equal(89_875, air.Site.Atmosphere.Constant, 2.0);
        Near([860, 0.0258, 5], oil.Density, oil.DynamicViscosity, oil.VapourPressure?.Pascals);
        Near([1200, 0.002, 1800], brine.Density, brine.DynamicViscosity, brine.VapourPressure?.Pascals);
    }

    [Fact]
    public void Its_sensors_and_devices_open()
    {
        PulseWiring dosing = (PulseWiring)Sensor("dosing").Wiring!, bulk = (PulseWiring)Sensor("bulk").Wiring!;
        ModbusDevice serial = (ModbusDevice)Sensor("motor").Wiring!.Device, gateway = (ModbusDevice)Sensor("torque").Wiring!.Device;
        ContactWiring run = (ContactWiring)Sensor("run").Wiring!;

        Near([2000, 100, 0.5, 0.2], ((string[])["inlet", "dp", "water", "bulk"]).Select(name => Sensor(name).Accuracy?.At(10)).ToArray());
        Near([99_000, 10, 0], Sensor("air").Fallback, Sensor("water").Fallback, Sensor("run").Fallback);
        Assert.Equal((TimeSpan.FromMinutes(2), null, "Drive speed"), (Sensor("inlet").FrozenAfter, Sensor("well").FrozenAfter, Sensor("speed").Column));
        Near([2e-6, 5, 0.1], dosing.VolumePerPulse, dosing.ZeroAfter.TotalSeconds, bulk.VolumePerPulse);
        Assert.Equal(new PulseDevice("reed", new(5, "expander"), new(Pull.Down, TimeSpan.FromMilliseconds(10), false)), bulk.Device);
        Assert.Equal(new ContactWiring(new ContactDevice("starter", new(27), new(Pull.None, TimeSpan.FromMilliseconds(50), true)), true), run);
        Assert.Equal(new SerialLine("/dev/ttyUSB0", 19_200, System.IO.Ports.Parity.Even, 2), serial.Modbus.Line);
        Assert.Equal(new TcpLine("gateway.example", 4001, TunnelsRtu: true), gateway.Modbus.Line);
        Near([0.5, 1, 1, 2], serial.Timeout.TotalSeconds, serial.ReadEvery.TotalSeconds, gateway.Timeout.TotalSeconds, gateway.ReadEvery.TotalSeconds);
        Assert.True(Sensor("enabled").Wiring is RegisterWiring { Table: RegisterTable.Holding, Address: 8, Bit: 2 });
        Assert.Equal(TimeSpan.FromMinutes(1), ((TopicWiring)Sensor("tower").Wiring!).StaleAfter);
    }

    // A correction names its sensor's whole wiring and scaling, so this holds those of the station file too.
    [Fact]
    public void A_correction_still_applies_on_every_kind_of_device()
    {
        Corrections corrections = new(water, Here);

        Assert.Empty(corrections.Warnings);
        Near(
            [1000, 0.01 / 60, 1000, 10, 0.01, 1000, 0.01, 1, 0.01, 10, 0.01, 0.003048],
            [.. water.Sensors.Select(sensor => corrections[sensor]?.Tare).Where(tare => tare is not null)]);
    }

    [Fact]
    public void Its_meters_and_pipes_open()
    {
        var (meters, pitots, intake, main) = (water.Meters, Load("air").Meters, water.Pipes[0].Pipe, water.Pipes[1]);

        Assert.True(meters[0].Throat is VenturiTube { Finish: VenturiFinish.Machined } && meters[1].Throat is OrificePlate { Taps: OrificeTaps.DAndHalfD });
        Near([0.1, 0.06, 100, 20], meters[1].PipeDiameter, meters[1].Throat!.ThroatDiameter, meters[0].Cutoff, meters[1].Cutoff);
        Near([0.97, 0.015, 0.96], meters[2].Throat!.DischargeCoefficientAt(1e5), meters[2].Accuracy, meters[3].Throat!.DischargeCoefficientAt(80_000));
        Assert.Equal([true, false], pitots.Select(meter => meter.Pitot!.IsOnCentreline));
        Near([1, 0.98, 2000], pitots[0].Pitot!.Coefficient, pitots[1].Pitot!.Coefficient, pitots[1].Pressure!.Constant);
        Near([0.85 * 0.98 * 10 * Math.PI / 400], pitots[1].Pitot!.AtDifferential(50, new Fluid(1, 2e-5)).Value.Flow);
        Near(
            [9, 0.1016, 5e-5, 2, 1200, 2.6e-4],
            intake.Length, intake.Diameter, intake.Roughness, intake.LossCoefficient, main.Pipe.Length, main.Pipe.Roughness);
        Assert.Equal(("bulk", "loss"), (main.Flow!.Name, main.Differential!.Name));
    }

    [Fact]
    public void Its_pumps_open_and_a_curve_file_means_the_same_as_points()
    {
        (StationPump pump, StationPump second) = (water.Pumps[0], water.Pumps[1]);
        (Surface source, Surface destination) = (pump.Source!, pump.Destination!);
        Measured?[] measured =
            [pump.Flow, pump.Speed, pump.Torque, pump.ElectricalPower, pump.Running, pump.Suction!.Pressure, pump.Discharge!.Pressure, source.Level];

        Assert.Equal("tube speed torque motor run inlet outlet well", string.Join(' ', measured.Select(each => each!.Name)));
        Assert.Equal(("tank", "p1", "intake main"), (destination.Pressure.Name, second.Flow!.Name, string.Join(' ', pump.Pipes.Select(pipe => pipe.Name))));
        Near(
            [0.88, 0.005, 0.2, 50, 0.03, 0.08],
            pump.MotorEfficiency, pump.MinimumFlow, pump.Elevation, pump.RatedSpeed, pump.CurveTolerance, second.CurveTolerance);
        Near([0.1, 0.2, 0.08, 0.45], pump.Suction.Diameter, pump.Suction.Height, pump.Discharge.Diameter, pump.Discharge.Height);
        Near([7, 15, 0.5, 1, 4000], source.Area, destination.Level.Constant, destination.Swing, second.Running!.Constant, second.ShaftPower!.Constant);
        foreach (PumpCurve curve in water.Pumps.Select(each => each.Curve!))
        {
            Near([0, 30, 0.01, 25, 0.02, 10], [.. curve.Head.Points.SelectMany(point => (double?[])[point.X, point.Y])]);
            Near([0.7, 3500, 2.5, 0.01], curve.Efficiency!.At(0.01), curve.ShaftPower!.At(0.01), curve.NpshRequired!.At(0.01), curve.NpshRequired.FirstX);
        }
    }

    [Fact]
    public void Its_other_sections_open()
    {
        (MqttSettings mqtt, HttpSettings http, Station air) = (water.Settings<MqttSettings>(), water.Settings<HttpSettings>(), Load("air"));
        (AlarmOutput relay, ReplaySettings replay) = (water.Settings<OutputSettings>().Outputs.Single(), water.Settings<ReplaySettings>());
        string?[] files = [mqtt.PasswordFile?.Path, mqtt.CaFile?.Path, mqtt.CertFile?.Path, mqtt.KeyFile?.Path, http.TokenFile?.Path];

        Assert.Superset(new HashSet<string> { "p1/high_head", "enabled/tripped" }, water.Settings<AlarmSettings>().Ids.ToHashSet());
        Assert.True(relay.SameAs(new("relay", new(24, "expander"), new HashSet<string> { "critical", "p1/high_head" }, true, IsEnergisedWhenHigh: false)));
        Assert.Equal(new BrokerAddress("broker.example", 8884, UsesTls: true), mqtt.Broker);
        Assert.Equal(("plant/north", "north", "pi", false, true), (mqtt.Prefix, mqtt.ClientId, mqtt.Username, mqtt.UsesMqtt5, mqtt.TakesCommands));
        Assert.Equal((new HomeAssistantSettings("ha"), new SparkplugSettings("water", "n1", "scada")), (mqtt.HomeAssistant, mqtt.Sparkplug));
        Assert.Equal("password ca.pem client.pem client.key token", string.Join(' ', files.Select(file => Path.GetRelativePath(Here, file!))));
        Assert.Equal(("0.0.0.0:8081", "north.example"), ($"{http.Listen.EndPoint}", http.Hosts.Single()));
        Assert.True(air.Settings<HttpSettings>() is { Listen.EndPoint: null, TokenVariable.Name: "TOKEN" });
        Assert.True(air.Settings<MqttSettings>() is { PasswordVariable.Name: "MQTT_PASSWORD", HomeAssistant: not null, Sparkplug: not null });
        Assert.Equal(
            new StorageSettings(Path.Combine(Here, "data"), 500_000_000, TimeSpan.FromSeconds(5), TimeSpan.FromDays(7), TimeSpan.FromDays(30)),
            water.Settings<StorageSettings>());
        Assert.True(replay is { TimeColumn: "Stamp", DateOrder: DateOrder.MonthFirst, DecimalMark: DecimalMark.Comma });
        Near([2, 60, 1], replay.TimeZone!.BaseUtcOffset.TotalHours, replay.TimeUnit!.ToSi(1), replay.LongestStep?.TotalHours);
    }

    [Fact]
    public void Its_chips_materials_and_fittings_keep_their_names()
    {
        static void AreAmong(IEnumerable<string> known, string names) => Assert.Empty(names.Split(' ').Except(known));

        AreAmong(
            StationFiles.Format.Chips.Select(chip => chip.Name),
            "ads1115 ads1015 mcp3008 mcp3208 mcp3421 mcp3422 mcp3423 mcp3424 mcp3425 mcp3426 mcp3427 mcp3428 ina219 abp hsc ssc ms4525do sdp800 sdp810 "
            + "sdp801 sdp811 bmp280 bme280 ds18b20 pulse_input contact_input modbus_rtu modbus_tcp mqtt");
        AreAmong(
            PipeMaterial.All.Select(material => material.Name),
            "pvc polyethylene glass copper brass stainless_steel commercial_steel galvanised_steel asphalted_cast_iron cast_iron smooth_concrete "
            + "rough_concrete riveted_steel");
        AreAmong(
            Fitting.All.Select(fitting => fitting.Name),
            "entrance entrance_projecting entrance_rounded exit elbow_90 elbow_90_long_radius elbow_90_threaded elbow_45 elbow_45_threaded mitre_bend_90 "
            + "return_bend return_bend_threaded tee_run tee_run_threaded tee_branch tee_branch_threaded union gate_valve globe_valve angle_valve "
            + "ball_valve butterfly_valve diaphragm_valve swing_check_valve lift_check_valve foot_valve foot_valve_hinged strainer");
    }

    [Fact]
    public void A_scenario_opens()
    {
        Scenario scenario = Scenario.Load(Path.Combine(Here, "scenario.yaml"), water);
        IReadOnlyList<ScenarioStep> steps = scenario.Steps;
        Control[] ofPump = [Control.Valve, Control.Strainer, Control.Speed, Control.Wear, Control.Drag, Control.Air, Control.Burst, Control.Backflow];

        Assert.Equal(("Everything goes wrong.", 7, TimeSpan.FromMinutes(2), "It starts."), (scenario.About, scenario.Seed, scenario.RepeatAfter, steps[0].Say));
        Near([5, -3, 10, 1, -0.5], steps[0].Over.TotalSeconds, steps[0].Level, steps[1].At.TotalSeconds, steps[1].Pump, steps[2].NpshMargin);
        Assert.Equal([(Control.Temperature, 40), (Control.Noise, 2), (Control.Valve, null)], steps[0].Moves.Concat(steps[2].Moves));
        Near([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8], [.. ofPump.Select(control => steps[1].Moves.Single(move => move.Control == control).To)]);
        Assert.Equal((Sensor("inlet"), SensorFault.Open, 1e4), steps[3].OnSensor);
        Assert.Equal([SensorFault.Shorted, SensorFault.Frozen, SensorFault.None], steps.Take(4..7).Select(step => step.OnSensor?.Fault));
        Assert.Equal(
            [DeviceFault.Unplugged, DeviceFault.Reset, DeviceFault.Hung, DeviceFault.Garbled, DeviceFault.None],
            steps.Skip(7).Select(step => step.OnDevice?.Fault));
    }

    private static Station Load(string name) => WiringValidator.RefuseMistakes(StationFiles.Format.Load(Path.Combine(Here, $"{name}.yaml")));

    private static void Near(double[] expected, params double?[] found) =>
        Assert.Equal(expected, found.Select(value => value ?? double.NaN), (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a));

    private Sensor Sensor(string name) => water.Sensors.Single(sensor => sensor.Name == name);
}
