using Microsoft.Extensions.DependencyInjection;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Gpio;

namespace PumpMonitor.Tests.Commissioning;

public class RelayTests
{
    private const string Sections = """
        alarms: { q/low: { below: 5 m3/h } }
        outputs:
          horn: { gpio: 24, energised_when: high, fail_safe: true, alarms: [q/low] }
          lamp: { gpio: 25, energised_when: high, alarms: [monitor/output_fault] }
        """;

    private readonly OutputLine horn = new();
    private readonly OutputLine lamp = new();

    [Fact]
    public async Task A_fail_safe_relay_follows_the_stations_own_alarm_and_its_shelving()
    {
        using Live live = Start(Well.Throttled);

        await live.RunAsync(5);
        await Wait.Until(() => horn.IsHigh == true, "the relay to pull in");
        await live.RunAsync(20);
        await Wait.Until(() => horn.IsHigh == false, "the relay to drop");
        live.Service.Execute(new AlarmCommand(AlarmAction.Shelve, "q/low", TimeSpan.FromHours(1)));
        await live.RunAsync(1);
        await Wait.Until(() => horn.IsHigh == true, "the relay to pull in again");
    }

    [Fact]
    public async Task A_fail_safe_relay_drops_when_samples_stop_though_its_output_runs_on()
    {
        using Live live = Start(Well.Steady);
        await live.RunAsync(5);
        await Wait.Until(() => horn.IsHigh == true, "the relay to pull in");

        await Wait.Until(() => horn.IsHigh == false, "the relay to drop", () => live.Time.Advance(TimeSpan.FromSeconds(1)));

        await live.RunUntilAsync(() => horn.IsHigh == true, "the relay to pull in again");
    }

    [Theory]
    [InlineData(DeviceFault.Unplugged, "Output 'horn' cannot show alarms")]
    [InlineData(DeviceFault.Hung, "Output 'horn' cannot show alarms: the call to GPIO 24 does not return")]
    public async Task A_relay_that_cannot_be_driven_is_an_alarm_until_it_works_again(DeviceFault fault, string message)
    {
        using Live live = Start(Well.Steady);
        await live.RunUntilAsync(() => horn.IsHigh == true, "the relay to pull in");

        horn.Inject(fault);
        await live.RunUntilAsync(() => live.Alarm("monitor/output_fault").IsActive && lamp.IsHigh == true, "the alarm on the other relay");
        Assert.StartsWith(message, live.Alarm("monitor/output_fault").Message);

        horn.Inject(DeviceFault.None);
        await live.RunUntilAsync(() => !live.Alarm("monitor/output_fault").IsActive && lamp.IsHigh == false && horn.IsHigh == true, "the alarm to clear");
    }

    private Live Start(string scenario)
    {
        Live live = new(Well.With(Sections), scenario);
        EmulatedHardware hardware = new(
            live.Time, new Dictionary<IConnection, EmulatedDevice> { [new GpioConnection(24)] = horn, [new GpioConnection(25)] = lamp });
        return live.Start([RelayOutput.Kind], services => services.AddSingleton<IHardware>(hardware).AddSingleton<TimeProvider>(live.Time));
    }
}
