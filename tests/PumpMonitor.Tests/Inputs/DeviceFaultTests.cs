using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Sensors;

namespace PumpMonitor.Tests.Inputs;

/// <summary>Every chip through the service's own worker, with each fault in turn.</summary>
public class DeviceFaultTests
{
    private const string Loop = "signal: [4 mA, 20 mA], range: [2 m, 10 m]", Shunted = $"channel: 0, shunt: 82 ohm, {Loop}", Gauge = "range: [2 barg, 6 barg]";
    private const string Register = "holding_register: 1, type: float32, word_order: dcba, unit: m, range: [2 m, 10 m]";
    private const string Serial = "serial_port: /absent/tty, baud: 9600, parity: even, numbering: from_1";
    private const double FaultAt = 4, FixedAt = 16;

    private static readonly (string Chips, string Device, string Sensor)[] Cases =
    [
        ("ads1115 ads1015 mcp3008 mcp3208 mcp3421 mcp3422 mcp3423 mcp3424 mcp3425 mcp3426 mcp3427 mcp3428", "", Shunted),
        ("ina219", "shunt: 10 ohm", Loop),
        ("abp", "", Gauge),
        ("hsc ssc ms4525do", "transfer_function: B", Gauge),
        ("sdp800 sdp810 sdp801 sdp811", "air_pressure: 900 hPa", "range: [100 Pa, 500 Pa]"),
        ("bmp280 bme280", "", "channel: pressure"),
        ("ds18b20", "id: 28-0316a2795bff", ""),
        ("pulse_input", "gpio: 17, debounce: 0 ms", "pulses_per_litre: 100, range: [0 l/s, 5 l/s]"),
        ("contact_input", "gpio: 27", ""),
        ("modbus_rtu", $"{Serial}, unit_id: 1", Register),
        ("modbus_tcp", "host: 127.0.0.1, unit_id: 1, numbering: from_0", Register),
    ];

    public static MatrixTheoryData<string, string> DeviceFaults { get; } = new(Chips.All.Select(chip => chip.Name), ["unplugged", "reset", "hung", "garbled"]);

    // A bare pulse or contact wire has no state that means broken.
    public static MatrixTheoryData<string, string> SensorFaults { get; } =
        new(Chips.All.Select(chip => chip.Name).Except(["pulse_input", "contact_input"]), ["open", "shorted"]);

    [Theory]
    [MemberData(nameof(DeviceFaults))]
    public Task A_failed_device_spoils_only_its_own_readings_and_recovers(string chip, string fault) => PlayAsync(chip, "device: dev", fault);

    [Theory]
    [MemberData(nameof(SensorFaults))]
    public Task A_broken_sensor_is_bad_and_recovers(string chip, string fault) => PlayAsync(chip, "sensor: tried", fault);

    [Theory]
    [InlineData("ads1115")]
    [InlineData("ina219")]
    [InlineData("abp")]
    [InlineData("sdp810")]
    [InlineData("bmp280")]
    public async Task A_noisy_raw_value_stands_still_only_when_its_sensor_is_frozen(string chip)
    {
        var (_, device, sensor) = Assert.Single(Cases, each => each.Chips.Split(' ').Contains(chip));
        using Live live = new(Yaml.Station(Bench.Sections($"chip: {chip}, {device}", sensor)), "- { at: 10 s, sensor: s0, fault: frozen }");
        List<double> raws = [];
        for (; raws.Count < 20; live.Time.Advance(TimeSpan.FromSeconds(1)))
        {
            raws.Add((await live.Plant.SampleAsync(TestContext.Current.CancellationToken))[0].Raw);
        }

        Assert.InRange(raws[..10].Distinct().Count(), 3, 10);
        Assert.Single(raws[10..].Distinct());
    }

    [Theory]
    [InlineData("unplugged")]
    [InlineData("hung")]
    [InlineData("garbled")]
    public Task A_failed_modbus_unit_leaves_its_line_to_the_others(string fault) =>
        PlayAsync("modbus_rtu", "device: dev", fault, $"chip: modbus_rtu, {Serial}, unit_id: 2", Register);

    [Fact]
    public async Task A_glitch_does_not_blind_a_seldom_read_unit_until_its_next_turn()
    {
        Station station = Yaml.Station(Bench.Sections($"chip: modbus_rtu, {Serial}, unit_id: 1, read_every: 1 min", Register));
        using Live live = new(station, "- { at: 59 s, device: dev, fault: unplugged }\n- { at: 62 s, device: dev, fault: none }");

        Assert.Equal(Status.Bad, (await live.RunAsync(62))["s0", MeasuredValues.Level]!.Value.Status);
        Assert.Equal(Status.Good, (await live.RunAsync(11))["s0", MeasuredValues.Level]!.Value.Status);
    }

    [Theory]
    [InlineData("type: float32, word_order: abcd")]
    [InlineData("type: float32, word_order: cdab")]
    [InlineData("type: int32, word_order: badc, scale: -0.0001")]
    [InlineData("type: uint32, word_order: dcba, scale: 0.0001")]
    [InlineData("type: int16, scale: 0.01")]
    public async Task A_simulated_unit_holds_the_plants_values_in_any_format(string keys)
    {
        string[] sensors = [$"input_register: 7, unit: degF, {keys}", "holding_register: 7, bit: 2", "holding_register: 7, bit: 11"];
        string uses = "fluid: { kind: water, temperature: s0 }\npumps: { a: { running: s1 }, b: { running: s2 } }";
        Station station = Yaml.Station(Bench.Sections($"chip: modbus_rtu, {Serial}, unit_id: 1", sensors) + uses);
        using Live live = new(station, "- { at: 0 s, temperature: 37 degC, noise: 0, pump: a, speed: 0 % }");
        Frame frame = await live.RunAsync(2);

        Assert.Equal(37, frame.Number("s0", MeasuredValues.Temperature), 0.01);
        Assert.Equal((0, 1), (frame.Number("s1", MeasuredValues.On), frame.Number("s2", MeasuredValues.On)));
    }

    private static async Task PlayAsync(string chip, string target, string fault, string witness = "chip: bmp280, bus: 3", string witnessKeys = "")
    {
        var (_, device, sensor) = Assert.Single(Cases, each => each.Chips.Split(' ').Contains(chip));
        Station station = Yaml.Station($$"""
            sampling: { rate: 10 Hz, publish_every: 100 ms }
            devices: { dev: { chip: {{chip}}, {{device}} }, other: { {{witness}} } }
            sensors: { tried: { device: dev, {{sensor}} }, witness: { device: other, {{witnessKeys}} } }
            """);
        using Live live = new(station, $"- {{ at: {FaultAt} s, {target}, fault: {fault} }}\n- {{ at: {FixedAt} s, {target}, fault: none }}");
        Reading Now(string name) => live.Frames[^1][live.Frames[^1].Layout.Fields.First(field => field.Part == name)];
        await live.RunAsync(FaultAt - 1);
        double truth = live.Plant.Truth.Sensors[0], healthy = Now("tried").Value;
        ValueDefinition key = live.Frames[^1].Layout.Fields.First(field => field.Part == "tried").Definition;
        Assert.Equal(Status.Good, Now("tried").Status);
        Assert.Equal(key.PerSi * truth, healthy, 0.01 * Math.Abs(healthy));

        async Task TickAsync()
        {
            await live.RunAsync(0.1);

            // Around a hang the sampler stops waiting for the buses, and this clock would outrun their threads.
            await Task.Delay(fault == "hung" ? 2 : 0, TestContext.Current.CancellationToken);
            Assert.Equal(Status.Good, Now("witness").Status);
            Assert.True(Now("tried").Status != Status.Good || Math.Abs(Now("tried").Value - healthy) <= 0.02 * Math.Abs(healthy), $"{Now("tried")}");
        }

        while (live.Frames.Count < 10 * FixedAt)
        {
            await TickAsync();
        }

        Assert.Equal(fault == "reset" ? Status.Good : Status.Bad, Now("tried").Status);
        Assert.False(live.Log.Has("'dev' failed:"), "A failure was not put into a technician's words.");
        Assert.InRange(live.Log.Lines.Count(line => line.Contains("'dev'")), 0, 2);
        while (Now("tried").Status != Status.Good)
        {
            Assert.True(live.Frames.Count < 10 * (FixedAt + (fault == "hung" ? 600 : 15)), $"It did not recover: {Now("tried").Reason}");
            await TickAsync();
        }
    }
}
