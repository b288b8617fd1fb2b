using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Gpio;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Tests.Inputs.Gpio;

public class AlarmOutputTests
{
    private const string FailSafe = "energised_when: high, fail_safe: true";

    private static readonly StationFormat Format = new(Chips.All, [OutputSettings.FileSection(_ => ["p1/cavitation", "p1/low_flow"])]);
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly FakeTimeProvider time = new();
    private readonly OutputLine line = new();
    private readonly KeptLog log = new();

    [Theory]
    [InlineData("energised_when: high", false, true, false)]
    [InlineData("energised_when: low", true, false, true)]
    [InlineData(FailSafe, true, false, false)]
    [InlineData("energised_when: low, fail_safe: true", false, true, true)]
    public async Task An_output_follows_the_alarms_and_is_left_de_energised(string keys, bool whenWell, bool inAlarm, bool deEnergised)
    {
        using (AlarmOutputs outputs = Start(keys))
        {
            await LineIs(deEnergised);
            outputs.Show([]);
            await LineIs(whenWell);
            outputs.Show([("p1/low_flow", false)]);
            await LineIs(inAlarm);
            outputs.Show(whenWell == deEnergised ? [("p1/low_flow", false)] : []);
            await LineIs(!deEnergised);
        }

        await LineIs(deEnergised);
    }

    [Theory]
    [InlineData("any", true, true)]
    [InlineData("critical", true, false)]
    [InlineData("[p1/low_flow]", false, true)]
    [InlineData("[critical, p1/low_flow]", true, true)]
    [InlineData("*/cavitation", true, false)]
    [InlineData("['*/low_flow']", false, true)]
    [InlineData("[*/cavitation,*/low_flow]", true, true)]
    public void An_output_shows_the_alarms_that_it_names(string alarms, bool cavitation, bool lowFlow)
    {
        AlarmOutput output = Parse($"outputs: {{ lamp: {{ gpio: 22, energised_when: high, alarms: {alarms} }} }}").Settings<OutputSettings>().Outputs[0];

        Assert.Equal((cavitation, lowFlow), (output.Shows("p1/cavitation", isCritical: true), output.Shows("p1/low_flow", isCritical: false)));
    }

    [Fact]
    public async Task A_fail_safe_relay_drops_when_sampling_stalls()
    {
        using AlarmOutputs outputs = Start(FailSafe);
        outputs.Show([]);
        await LineIs(true);

        time.Advance(14 * Second);
        await LineIs(false);
        outputs.Show([]);
        await Wait.Until(() => line.IsHigh == true, "the relay to pull in", () => Tick(outputs));
    }

    [Fact]
    public async Task A_missing_chip_is_reported_once_and_driven_when_it_is_back()
    {
        line.Inject(DeviceFault.Unplugged);
        using AlarmOutputs outputs = Start(FailSafe);
        await Wait.Until(() => outputs.Failures.Any(), "the failure");
        Tick(outputs);
        Tick(outputs);

        line.Inject(DeviceFault.None);
        await Wait.Until(() => line.IsHigh == true && !outputs.Failures.Any(), "the relay to pull in", () => Tick(outputs));
        Assert.Equal(["Output 'relay' cannot show alarms", "Output 'relay' works again."], log.Lines.Select(text => text.Split(':')[0]));
    }

    [Fact]
    public async Task A_hung_line_does_not_hold_the_caller()
    {
        line.Inject(DeviceFault.Hung);
        using AlarmOutputs outputs = Start("energised_when: high");
        await Wait.Until(() => line.IsHoldingCaller, "the hang");
        outputs.Show([("p1/cavitation", true)]);

        Assert.Null(line.IsHigh);
        line.Inject(DeviceFault.None);
        await LineIs(true);
    }

    [Theory]
    [InlineData("a: { gpio: 22, energised_when: high, alarms: [p1/cavitaton] }", "Did you mean 'p1/cavitation'?")]
    [InlineData("a: { gpio: 22, energised_when: high, alarms: [] }", "would never show one")]
    [InlineData("a: { gpio: 22 }", "'energised_when' is missing")]
    [InlineData("a: { gpio: 22, energised_when: high }, b: { gpio: 22, energised_when: low }", "both on GPIO 22")]
    public void An_output_that_could_lose_an_alarm_is_refused(string outputs, string problem) =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => Parse($"outputs: {{ {outputs} }}")).Message);

    [Fact]
    public void An_output_on_an_inputs_line_is_a_mistake()
    {
        Station station = Parse("devices: { run: { chip: contact_input, gpio: 22 } }\noutputs: { lamp: { gpio: 22, energised_when: high } }");

        Assert.StartsWith("'lamp' and 'run' are both on GPIO 22", Assert.Single(station.Settings<OutputSettings>().Mistakes(station)));
    }

    private static Station Parse(string sections) => Format.Parse("station.yaml", Yaml.Of(sections));

    private AlarmOutputs Start(string keys) => new(
        Parse($"outputs: {{ relay: {{ gpio: 22, {keys} }} }}").Settings<OutputSettings>(),
        new EmulatedHardware(time, new Dictionary<IConnection, EmulatedDevice> { [new GpioConnection(22)] = line }),
        Second,
        log);

    private void Tick(AlarmOutputs outputs)
    {
        outputs.Show([]);
        time.Advance(Second);
    }

    private Task LineIs(bool isHigh) => Wait.Until(() => line.IsHigh == isHigh, $"the line to be {(isHigh ? "high" : "low")}");
}
