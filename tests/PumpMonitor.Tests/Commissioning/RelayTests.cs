using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Simulation.Buses;
using PumpMonitor.Simulation.Gpio;

namespace PumpMonitor.Tests.Commissioning;

public class RelayTests
{
    [Fact]
    public async Task A_fail_safe_relay_follows_the_stations_own_alarm_and_its_shelving()
    {
        using Live live = new(Well.With(
            "alarms: { q/low: { below: 5 m3/h } }\noutputs: { horn: { gpio: 24, energised_when: high, fail_safe: true, alarms: [q/low] } }"), Well.Throttled);
        OutputSettings settings = live.Station.Settings<OutputSettings>();
        OutputLine line = new();
        using AlarmOutputs relays = new(settings, new EmulatedHardware(
            live.Time, new Dictionary<IConnection, EmulatedDevice> { [settings.Outputs[0].Gpio] = line }), TimeSpan.FromSeconds(1), live.Log);
        live.Service.Relays = relays;

        await live.RunAsync(5);
        await Wait.Until(() => line.IsHigh == true, "the relay to pull in");
        await live.RunAsync(20);
        await Wait.Until(() => line.IsHigh == false, "the relay to drop");
        live.Service.Execute(new AlarmCommand(AlarmAction.Shelve, "q/low", TimeSpan.FromHours(1)));
        await live.RunAsync(1);
        await Wait.Until(() => line.IsHigh == true, "the relay to pull in again");
    }
}
