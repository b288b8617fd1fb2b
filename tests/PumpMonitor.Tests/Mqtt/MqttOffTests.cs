using System.Text.Json.Nodes;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Service;

namespace PumpMonitor.Tests.Mqtt;

public sealed class MqttOffTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("mqtt: off", false)]
    [InlineData("mqtt: false", false)]
    [InlineData("mqtt: on", true)]
    [InlineData("mqtt:", true)]
    [InlineData("", true)]
    public void It_is_on_unless_the_file_says_off(string section, bool isOn) => Assert.Equal(isOn, Yaml.Station(section).Settings<MqttSettings>().IsOn);

    [Fact]
    public void A_broker_on_the_command_line_switches_it_on() =>
        Assert.True(BrokerOption.Apply(new BrokerAddress("127.0.0.1", 1, UsesTls: false), Yaml.Station("mqtt: off")).IsOn);

    [Fact]
    public void A_sensor_on_a_topic_needs_a_broker() => Assert.Contains(
        "'h' is read from a topic",
        Yaml.Problem("mqtt: off\ndevices: { b: { chip: mqtt } }\nsensors: { h: { device: b, topic: h, stale_after: 9 s, unit: m } }"));

    [Fact]
    public void An_address_in_its_place_is_refused_and_not_repeated() =>
        Assert.DoesNotContain("secret", Yaml.Problem("mqtt: mqtt://me:secret@127.0.0.1"));

    [Fact]
    public async Task A_station_without_a_broker_neither_connects_nor_keeps_a_backlog()
    {
        int port = Wait.FreePort();
        string file = folder.Write("station.yaml", Yaml.Of($"{Well.Sections}mqtt: off"));
        using Child service = Child.PumpMonitor("run", file, "--http", $"127.0.0.1:{port}", "--simulate");
        await Wait.Until(() => service.Printed.Contains("Monitoring test"), "the start");
        using HttpClient client = new();
        JsonNode mqtt = JsonNode.Parse(await client.GetStringAsync($"http://127.0.0.1:{port}/api/v1/state", TestContext.Current.CancellationToken))!["mqtt"]!;
        await service.SignalAsync("TERM");

        Assert.Equal(0, await service.ExitCodeAsync());
        Assert.True((bool)mqtt["off"]!);
        Assert.DoesNotContain("broker", service.Printed, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("mqtt://", service.Printed);
        Assert.Equal(0L, Stored.Sql(folder["test-data/simulated"], "SELECT count(*) FROM counters WHERE name LIKE '%_done'"));
    }
}
