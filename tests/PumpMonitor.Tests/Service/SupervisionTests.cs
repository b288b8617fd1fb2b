using Microsoft.Extensions.Hosting.Systemd;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Service;

public class SupervisionTests
{
    [Theory]
    [InlineData("1 Hz", 60)]
    [InlineData("0.01 Hz", 300)]
    public async Task The_watchdog_is_fed_while_samples_come_and_not_after(string rate, int seconds)
    {
        Systemd systemd = new();
        using Live live = new(Yaml.Station(Well.Sections.Replace("1 Hz", rate)));
        using ITimer? watch = new SystemdReports(systemd, TimeSpan.FromSeconds(60), live.Time).Watch(live.Service);
        void Pass(int time) => Enumerable.Range(0, time).ToList().ForEach(_ => live.Time.Advance(TimeSpan.FromSeconds(1)));

        Pass(30);
        Assert.Empty(systemd.Heard);

        await live.RunAsync(seconds);
        Assert.Equal(Enumerable.Repeat("WATCHDOG=1", seconds / 15), systemd.Heard);

        Pass(15);
        systemd.Heard.Clear();
        Pass(600);
        Assert.Empty(systemd.Heard);
    }

    [Fact]
    public void A_status_of_several_lines_cannot_pass_for_other_reports()
    {
        Systemd systemd = new();

        new SystemdReports(systemd, watchdog: null, TimeProvider.System).Ready("refused:\nSTOPPING=1");

        Assert.Equal(["READY=1\nSTATUS=refused: STOPPING=1"], systemd.Heard);
    }

    [Theory]
    [InlineData("minimum_flow: 10", "minimum_flow: 12", true)]
    [InlineData("gpio: 22", "gpio: 23", false)]
    [InlineData("alarms: any", "alarms: critical", false)]
    [InlineData("fail_safe: true", "fail_safe: false", false)]
    [InlineData("rate: 1 Hz", "rate: 2 Hz", false)]
    public void A_reload_leaves_the_relays_alone_unless_they_change(string before, string after, bool areKept)
    {
        const string Sections = Well.Sections + "outputs: { horn: { gpio: 22, alarms: any, fail_safe: true, energised_when: high } }";
        using Live live = new(Yaml.Station(Sections));
        using HeldRelays relays = new(live.Log.For<HeldRelays>());

        AlarmOutputs first = relays.For(live.Station, live.Plant.Hardware);

        Assert.Equal(areKept, first == relays.For(Yaml.Station(Sections.Replace(before, after)), live.Plant.Hardware));
    }

    [Theory]
    [InlineData("/etc/pumpmonitor/station.yaml", "", false, "/var/lib/pumpmonitor/test")]
    [InlineData("/etc/pumpmonitor/../pumpmonitor/trial.yaml", "", true, "/var/lib/pumpmonitor/test/simulated")]
    [InlineData("/etc/pumpmonitor/station.yaml", "storage: { folder: /mnt/disk }", false, "/mnt/disk")]
    [InlineData("/etc/pumpmonitor-old/station.yaml", "", false, "/etc/pumpmonitor-old/test-data")]
    public void The_systems_station_keeps_its_data_under_var_lib(string path, string sections, bool isSimulated, string folder)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such folders.");

        Assert.Equal(folder, DataFolder.Of(StationFiles.Format.Parse(path, Yaml.Of(sections)), stated: null, isSimulated).Path);
    }

    private sealed class Systemd : ISystemdNotifier
    {
        public List<string> Heard { get; } = [];

        public bool IsEnabled => true;

        public void Notify(ServiceState state) => Heard.Add($"{state}");
    }
}
