using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Support;

/// <summary>A real Mosquitto on a free loopback port. It keeps its subscribers' sessions over an orderly restart.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string program = Needs.Program("mosquitto", "mosquitto");
    private Child? process;

    public Folder Files { get; } = new();

    public BrokerAddress Address { get; } = new("127.0.0.1", Wait.FreePort(), UsesTls: false);

    /// <summary>Lines of its configuration, after the listener.</summary>
    public string Settings { get; set; } = "allow_anonymous true";

    public string Log => process!.Printed;

    public static async Task<Mosquitto> StartedAsync()
    {
        Mosquitto broker = new();
        await broker.StartAsync();
        return broker;
    }

    public Task StartAsync()
    {
        string common =
            $"user {Environment.UserName}\npersistence true\npersistence_location {Files.Path}/\nmax_queued_messages 10000000\nset_tcp_nodelay true\n";
        process = new Child(program, "-c", Files.Write("mosquitto.conf", $"{common}listener {Address.Port} 127.0.0.1\n{Settings}\n"));
        return Wait.ForPort(Address.Port);
    }

    public async Task ReloadAsync()
    {
        await process!.SignalAsync("HUP");
        await Wait.Until(() => Log.Contains("Reloading config"), "the broker to reload");
    }

    public async Task StopAsync()
    {
        await process!.SignalAsync("TERM");
        await process.ExitCodeAsync();
        process.Dispose();
        process = null;
    }

    public void Dispose()
    {
        process?.Dispose();
        Files.Dispose();
    }
}
