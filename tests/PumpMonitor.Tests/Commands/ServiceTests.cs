using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using PumpMonitor.Demo;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Embedded;
using PumpMonitor.Terminal;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Tests.Commands;

public class ServiceTests
{
    private static readonly string Booster = Folder.InRepository("hardware/field-station/station.yaml");

    [Fact]
    public async Task The_service_starts_with_the_broker_down_connects_later_and_stops_cleanly_on_sigterm()
    {
        using Mosquitto broker = new();
        using Child service =
            Child.PumpMonitor("run", Booster, "--simulate", "--broker", $"{broker.Address}", "--http", "off", "--data-dir", broker.Files["data"]);
        await Wait.Until(() => service.Printed.Contains("No connection"), "the warning");
        await broker.StartAsync();
        using Child subscriber =
            new(Needs.Program("mosquitto_sub", "mosquitto-clients"), "-h", "127.0.0.1", "-p", $"{broker.Address.Port}", "-v", "-t", "pumpmonitor/#");
        await Wait.Until(() => subscriber.Printed.Contains("pumpmonitor/riverside/state/p1 {"), "live values");

        await service.SignalAsync("TERM");

        Assert.Equal(0, await service.ExitCodeAsync());
        Assert.Contains("Stopped.", service.Printed);
        await Wait.Until(() => subscriber.Printed.Contains("pumpmonitor/riverside/status offline"), "the farewell");
    }

    [Fact]
    public async Task A_killed_service_is_announced_as_offline_by_its_will()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber dashboard = await Subscriber.ConnectedAsync(broker.Address);
        using (Child.PumpMonitor("run", Booster, "--simulate", "--broker", $"{broker.Address}", "--http", "off", "--data-dir", broker.Files["data"]))
        {
            await Wait.Until(() => dashboard.On("status") is ["online"], "the start");
        }

        await Wait.Until(() => dashboard.On("status") is ["online", "offline"], "the will");
    }

    [Fact]
    public async Task The_demo_takes_another_port_when_its_own_is_taken_and_says_so()
    {
        using TcpListener squatter = new(IPAddress.Loopback, 0);
        squatter.Start();
        int taken = ((IPEndPoint)squatter.LocalEndpoint).Port;
        using MemoryStream output = new();
        using CancellationTokenSource stop = new();
        string Printed() => Encoding.UTF8.GetString(output.ToArray());

        DemoOptions options = new("steady") { Http = ListenAddress.Parse("127.0.0.1:0").Value, EmbeddedPort = taken };
        Task demo = DemoCommand.RunAsync(options, new Streams(output, TextWriter.Null), stop.Token);
        await Wait.Until(() => Printed().Contains("NPSH margin 3."), "the first frame");
        int port = int.Parse(Regex.Match(Printed(), $@"Port {taken} is taken, so the demo's broker is on port (\d+)\.").Groups[1].Value);
        using (Subscriber dashboard = await Subscriber.ConnectedAsync(new BrokerAddress("127.0.0.1", port, UsesTls: false)))
        {
            await Wait.Until(() => dashboard.On("telemetry").Length > 0, "a frame on the broker");
            Assert.True((bool)dashboard.JsonOn("telemetry")[0]["simulated"]!);
        }

        using HttpClient browser = Served.ClientOf(new Uri(Regex.Match(Printed(), @"Open (http://127\.0\.0\.1:\d+/) ").Groups[1].Value));
        Assert.Contains("\"simulated\":true", await browser.GetStringAsync("api/v1/station", TestContext.Current.CancellationToken));
        await stop.CancelAsync();
        await demo;
    }

    [Theory]
    [InlineData("mqttv311")]
    [InlineData("mqttv5")]
    public async Task The_demos_broker_takes_mosquitto_sub_with_no_client_id(string version)
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(Wait.FreePort());
        using Subscriber publisher = await Subscriber.ConnectedAsync(broker.Address);
        await publisher.PublishAsync("pumpmonitor/a/status", "online", retain: true);
        using Child subscriber = new(Needs.Program("mosquitto_sub", "mosquitto-clients"), "-h", "127.0.0.1",
            "-p", $"{broker.Address.Port}", "-V", version, "-C", "1", "-t", "pumpmonitor/#");

        Assert.Equal((0, "online"), (await subscriber.ExitCodeAsync(), subscriber.Printed.Trim()));
    }

    [Fact]
    public void A_station_of_log_columns_cannot_run_live()
    {
        using Folder folder = new();

        Cli.Run("run", folder.Write("s.yaml", Yaml.Of("sensors: { q: { unit: l/s } }"))).RefusedWith("s.yaml:3", "'q' has no 'device'", "--simulate");
    }

    [Fact]
    public void A_missing_password_file_is_named_where_the_station_names_it()
    {
        using Folder folder = new();

        Cli.Run("run", folder.Write("s.yaml", Yaml.Of("mqtt: { username: a, password_file: gone }"))).RefusedWith("s.yaml:3:37", "gone: There is no such file");
    }

    [Theory]
    [InlineData("chek", "Did you mean 'check'?")]
    [InlineData("replay s.yaml", "LOG is missing")]
    [InlineData("replay s.yaml l.csv --format xml", "'jsonl'")]
    [InlineData("demo --senario steady", "Did you mean '--scenario'?")]
    [InlineData("demo --scenario cavitaton", "Did you mean 'cavitation'?")]
    [InlineData("demo --broker ftp://host", "Write mqtt://HOST:PORT")]
    [InlineData("demo --log-level loud", "'debug'")]
    [InlineData("demo --http 8080", "Write 127.0.0.1:8080")]
    [InlineData("check nowhere.yaml", "nowhere.yaml: There is no such file")]
    public void Bad_usage_exits_with_2_and_a_remedy(string arguments, string remedy) => Cli.Run(arguments.Split(' ')).RefusedWith(remedy);
}
