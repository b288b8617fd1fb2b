using System.Text.Json.Nodes;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Service;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.History;

namespace PumpMonitor.Tests.Storage;

public sealed class DataLossTests : IDisposable
{
    private const string DataLoss = "monitor/data_loss";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_new_cause_makes_an_event_while_an_earlier_one_stands_acknowledged()
    {
        folder.Write("calibration.yaml", "not: [a calibration");
        using Live live = Start();
        await live.RunAsync(5);
        await AcknowledgeAsync(live);

        live.MqttFrames.Remove(live.MqttFrames.Peek(1)[0], isLost: true);
        await live.RunAsync(15);
        Assert.False(live.Alarm(DataLoss).IsAcknowledged);
        await AcknowledgeAsync(live);

        folder.Write("baseline.yaml", "not: [a baseline");
        LoadCommissioning(live);
        await live.RunAsync(15);

        JsonNode[] events = Stored.Read(folder.Path, HistoryKind.Events);
        Assert.Equal(["raised", "acknowledged", "raised", "acknowledged", "raised"], events.Select(change => (string)change["change"]!));
        Assert.Contains("calibration.yaml cannot be read", (string)events[0]["message"]!);
        Assert.Contains("the broker cannot take them", (string)events[2]["message"]!);
        Assert.Contains("baseline.yaml cannot be read", (string)events[4]["message"]!);
    }

    [Fact]
    public async Task A_cause_that_lasts_through_a_restart_is_not_announced_again_but_a_new_one_is()
    {
        folder.Write("calibration.yaml", "not: [a calibration");
        using (Live first = Start())
        {
            await first.RunAsync(5);
            await AcknowledgeAsync(first);
        }

        using (Live second = Start())
        {
            await second.RunAsync(30);
            Assert.Equal((true, true), (second.Alarm(DataLoss).IsActive, second.Alarm(DataLoss).IsAcknowledged));
        }

        folder.Write("baseline.yaml", "not: [a baseline");
        using Live third = Start();
        await third.RunAsync(5);

        JsonNode[] events = Stored.Read(folder.Path, HistoryKind.Events);
        Assert.Equal(["raised", "acknowledged", "raised"], events.Select(change => (string)change["change"]!));
        Assert.Contains("baseline.yaml cannot be read", (string)events[2]["message"]!);
    }

    private static async Task AcknowledgeAsync(Live live)
    {
        live.Service.Execute(new AlarmCommand(AlarmAction.Acknowledge, DataLoss));
        await live.RunAsync(1);
        Assert.Equal((true, true), (live.Alarm(DataLoss).IsActive, live.Alarm(DataLoss).IsAcknowledged));
    }

    private Live Start()
    {
        Live live = new(Well.With(), Well.Steady, folder.Path);
        LoadCommissioning(live);
        return live;
    }

    private void LoadCommissioning(Live live) =>
        new ServiceRequests(new Target(live.Station, new DataFolder(folder.Path), "steady"), live.Service, live.Log.For<ServiceRequests>()).LoadCommissioning();
}
