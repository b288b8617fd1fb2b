using System.Text.Json.Nodes;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Mqtt;

public class PublisherTests
{
    private static readonly Station Booster = Yaml.BuiltIn("field-station");

    [Fact]
    public async Task Cavitation_raises_and_clears_its_alarms_on_a_real_broker()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        using Live live = new Live(Booster, "cavitation", broker.Files["data"]).PublishTo(new MqttSettings(broker.Address));

        await live.RunAsync(25);
        await Wait.Until(() => dashboard.JsonOn("alarms/p1/cavitation").Any(IsActive) && dashboard.On("telemetry").Length == 25, "the alarm");
        JsonNode alarm = dashboard.JsonOn("alarms/p1/cavitation")[^1];
        Assert.Equal("critical", (string?)alarm["severity"]);
        Assert.InRange((double)alarm["values"]!["npsh_margin_m"]!, -0.45, -0.35);
        Assert.Equal(["p1/cavitation_risk", "p1/cavitation"], dashboard.JsonOn("telemetry")[^1]["alarms"]!.AsArray().GetValues<string>());

        await live.RunAsync(25);
        await live.StopAsync();
        await Wait.Until(() => dashboard.On("status") is [.., "offline"], "the farewell");
        Assert.Equal(["online", "offline"], dashboard.On("status"));
        Assert.Equal(Enumerable.Range(1, 50), dashboard.JsonOn("telemetry").Select(frame => (int)frame["seq"]!));
        Assert.Equal(
            [("p1/cavitation_risk", true), ("p1/cavitation", true), ("p1/cavitation", false), ("p1/cavitation_risk", false)],
            dashboard.JsonOn("events").Select(change => ((string)change["alarm"]!, IsActive(change))));

        // Of the 34 alarms, only reverse flow cannot be known before the pump has stopped.
        using Subscriber latecomer = await Subscriber.ConnectedAsync(broker.Address);
        await Wait.Until(() => latecomer.Heard.Count() == 1 + 12 + 2 + 33, "the status, the states, the days and the alarms");
        Assert.False(IsActive(latecomer.JsonOn("alarms/p1/cavitation").Single()));
        Assert.InRange((double)latecomer.JsonOn("state/p1").Single()["npsh_margin_m"]!, 3.1, 3.4);
        Assert.Empty(latecomer.On("telemetry").Concat(latecomer.On("events")));
    }

    [Fact]
    public async Task What_happens_while_the_broker_is_down_arrives_in_order_with_events_first()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        await broker.StopAsync();
        using Live live = new Live(Booster, "cavitation", broker.Files["data"]).PublishTo(new MqttSettings(broker.Address));
        await live.RunAsync(50);
        await Wait.Until(() => live.Log.Has("No connection"), "the warning");

        await broker.StartAsync();
        await dashboard.ReconnectAsync();
        await live.UntilAsync(() => dashboard.On("telemetry").Length == 50, "the backlog");

        Assert.Equal(Enumerable.Range(1, 50), dashboard.JsonOn("telemetry").Select(frame => (int)frame["seq"]!));
        Assert.Equal(4, dashboard.Heard.TakeWhile(message => !message.Topic.EndsWith("telemetry", StringComparison.Ordinal))
            .Count(message => message.Topic.EndsWith("events", StringComparison.Ordinal)));

        await broker.StopAsync();
        await live.RunAsync(5);
        await broker.StartAsync();
        await dashboard.ReconnectAsync();
        await live.UntilAsync(() => dashboard.JsonOn("telemetry").Select(frame => (int)frame["seq"]!).Distinct().Count() == 55, "the second backlog");
    }

    private static bool IsActive(JsonNode alarm) => (bool)alarm["active"]!;
}
