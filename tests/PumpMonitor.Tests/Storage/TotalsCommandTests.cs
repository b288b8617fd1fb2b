using Microsoft.Data.Sqlite;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Tests.Storage;

/// <summary>The <see cref="Well"/> pumps 1 m³ in a run of 101 samples. Its pump is first called p, and then main.</summary>
public sealed class TotalsCommandTests : IDisposable
{
    private static readonly string Renamed = Well.Sections.Replace("{ p:", "{ main:");

    private readonly Folder folder = new();

    private string Data => folder["test-data"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_totals_of_a_renamed_pump_are_kept_and_warned_of_until_they_are_carried_over()
    {
        await RunAndStopAsync(Well.Sections);
        Assert.True((await RunAndStopAsync(Renamed)).Has("Totals are stored for 'p', which is no longer in the station"));
        Assert.Contains("Totals are stored for 'p'", Cli.Run("check", StationFile(Renamed)).Succeeded().Prose);
        Assert.Contains("main.volume_m3 1.00 m³", Totals().Succeeded().Prose);
        Assert.Contains("p.volume_m3 not in the station 1.00 m³", Totals().Succeeded().Prose);

        Totals("--rename", "p", "main").Succeeded();
        Totals("--rename", "p", "main").RefusedWith("No totals are stored for 'p'");

        using Live live = Start(Renamed);
        Frame frame = await live.RunAsync(101);
        Assert.Equal(3, frame.Number("main", TotalValues.Volume), 1e-9);
        Assert.Equal(0.03, frame.HalfWidth("main", TotalValues.Volume)!.Value, 1e-6);
        Assert.Equal(300 / 3600.0, frame.Number("main", TotalValues.RunHours), 1e-9);
        Assert.False(live.Log.Has("Totals are stored"));
        Assert.Empty(frame.Alarms);
    }

    [Theory]
    [InlineData(true, 2.2)]
    [InlineData(false, 1.0)]
    public async Task A_crash_keeps_all_of_a_rename_in_the_running_service_or_none_of_it(bool isCommitted, double expected)
    {
        await RunAndStopAsync(Well.Sections);
        using (Live crashing = Start(Renamed))
        {
            await crashing.RunAsync(1);
            Task<Result<string>> edit = crashing.Service.EditTotalsAsync(new TotalsEdit.Rename("p", "main"));
            Assert.False(edit.IsCompleted);
            if (isCommitted)
            {
                // The last commit is at second 20.
                await crashing.RunAsync(25);
                Assert.StartsWith("Moved", (await edit).Value);
            }
        }

        using Live live = Start(Renamed);
        Assert.Equal(expected, (await live.RunAsync(101)).Number("main", TotalValues.Volume), 0.011);
        Assert.Equal(!isCommitted, live.Log.Has("Totals are stored for 'p'"));
    }

    [Theory]
    [InlineData("12345 m3", 12345)]
    [InlineData("100 l", 0.1)]
    [InlineData("1000 gal", 3.785411784)]
    public async Task A_total_that_is_set_while_running_goes_on_from_there_also_after_a_crash(string dial, double cubicMetres)
    {
        using (Live crashing = Start(Renamed))
        {
            await crashing.RunAsync(101);
            Task<Result<string>> edit = crashing.Service.EditTotalsAsync(new TotalsEdit.SetValue("main.volume_m3", dial));
            Assert.Equal(cubicMetres + 0.05, (await crashing.RunAsync(5)).Number("main", TotalValues.Volume), 1e-6);
            Assert.True((await edit).HasValue);
        }

        // The commit came one sample after the edit. The jump must not have raised the ceiling that a total waits at.
        using Live live = Start(Renamed);
        Assert.Equal(cubicMetres + 1.01, (await live.RunAsync(101)).Number("main", TotalValues.Volume), 1e-6);
    }

    [Fact]
    public async Task Totals_can_be_set_before_the_first_run()
    {
        Assert.Contains("Set main.run_hours to 48 h.", Totals("--set", "main.run_hours", "2 d").Succeeded().Output);
        Totals("--set", "main.starts", "120").Succeeded();

        using Live live = Start(Renamed);
        Frame frame = await live.RunAsync(1);
        Assert.Equal((48, 120), (frame.Number("main", TotalValues.RunHours), frame.Number("main", TotalValues.Starts)));
        Assert.Empty(frame.Alarms);
    }

    [Fact]
    public async Task A_database_from_before_an_edit_does_not_undo_it()
    {
        await RunAndStopAsync(Well.Sections);
        byte[] backup = File.ReadAllBytes(new DataFolder(Data).Database);
        Totals("--rename", "p", "main").Succeeded();
        File.WriteAllBytes(new DataFolder(Data).Database, backup);

        Assert.Contains("lacks its latest commits", Totals("--rename", "p", "main").Error);
        Assert.False((await RunAndStopAsync(Renamed)).Has("Totals are stored"));
        Assert.Contains("main.volume_m3 2.00 m³", Totals().Prose);
    }

    [Fact]
    public async Task A_total_whose_sensor_has_gone_moves_with_its_part_and_is_no_cause_for_a_warning()
    {
        string unmetered = Renamed.Replace(", flow: q, minimum_flow: 10 m3/h", "");
        await RunAndStopAsync(Well.Sections);

        Cli.Run("totals", StationFile(unmetered), "--rename", "p", "main").Succeeded();

        Assert.Contains("main.volume_m3 not counted now 1.00 m³", Cli.Run("totals", StationFile(unmetered)).Prose);
        Assert.False((await RunAndStopAsync(unmetered)).Has("Totals are stored"));
    }

    [Fact]
    public async Task Forgetting_a_part_ends_the_warning()
    {
        await RunAndStopAsync(Well.Sections);

        Assert.Contains("volume_m3 1", Totals("--forget", "p").Succeeded().Output);

        Assert.False((await RunAndStopAsync(Renamed)).Has("Totals are stored"));
    }

    [Fact]
    public void The_totals_of_the_first_release_can_be_carried_over()
    {
        Directory.CreateDirectory(Data);
        using (SqliteConnection connection = new($"Data Source={new DataFolder(Data).Database};Pooling=false"))
        {
            connection.Open();
            using SqliteCommand load = connection.CreateCommand();
            load.CommandText = File.ReadAllText(Folder.InRepository("tests/PumpMonitor.Tests/Storage/version-1.sql"));
            load.ExecuteNonQuery();
        }

        object? frames = Stored.Sql(Data, "SELECT sum(count) FROM frames");
        Totals("--rename", "p", "main", "--data-dir", Data, "--simulate").Succeeded();

        Assert.Equal(0.195, (double)Stored.Sql(Data, "SELECT sum FROM totals WHERE name = 'main.volume_m3'")!, 1e-12);
        Assert.Equal(frames, Stored.Sql(Data, "SELECT sum(count) FROM frames"));
    }

    [Theory]
    [InlineData("'main' is still in the station", "--rename", "main", "p")]
    [InlineData("Did you mean 'main'?", "--rename", "p", "mian")]
    [InlineData("no part 'q' that counts totals", "--rename", "p", "q")]
    [InlineData("is still in the station", "--forget", "main")]
    [InlineData("Did you mean 'main.volume_m3'?", "--set", "main.volume", "1 m3")]
    [InlineData("has no unit", "--set", "main.volume_m3", "12345")]
    [InlineData("wrong kind of quantity", "--set", "main.volume_m3", "5 kWh")]
    [InlineData("cannot be negative", "--set", "main.volume_m3", "-5 m3")]
    [InlineData("not a count", "--set", "main.starts", "1.5")]
    [InlineData("Put quotes around", "--set", "main.volume_m3", "12345", "m3")]
    [InlineData("only one of", "--forget", "p", "--rename", "p", "main")]
    public async Task A_wrong_edit_is_refused_and_changes_nothing(string reason, params string[] edit)
    {
        await RunAndStopAsync(Well.Sections);
        string before = Totals().Output;

        Totals(edit).RefusedWith(reason);

        Assert.Equal(before, Totals().Output);
    }

    [Fact]
    public async Task The_real_service_warns_at_a_reload_and_takes_edits_through_its_socket()
    {
        const string Quiet = "\nhttp: { listen: off }";
        using Mosquitto absentBroker = new();
        string[] where = ["--data-dir", Data, "--simulate"];
        Cli.Run(["totals", StationFile(Well.Sections + Quiet), "--set", "p.volume_m3", "5000 m3", .. where]).Succeeded();
        using (Child service = Child.PumpMonitor(["run", folder["station.yaml"], "--broker", $"{absentBroker.Address}", .. where]))
        {
            await Wait.Until(() => File.Exists(Path.Combine(Data, "control.sock")), "the start");
            string[] rename = ["totals", StationFile(Renamed + Quiet), "--rename", "p", "main", .. where];
            Cli.Run(rename).RefusedWith("must be reloaded");

            await service.SignalAsync("HUP");
            await Wait.Until(() => service.Printed.Contains("Totals are stored for 'p'"), "the warning");
            Assert.DoesNotContain("no service runs", Cli.Run(rename).Succeeded().Output);
        }

        Assert.InRange((double)Stored.Sql(Data, "SELECT sum FROM totals WHERE name = 'main.volume_m3'")!, 5000, 5010);
        Assert.Equal(0.0, Stored.Sql(Data, "SELECT sum FROM totals WHERE name = 'p.volume_m3'"));
    }

    private string StationFile(string sections) => folder.Write("station.yaml", Yaml.Of(sections));

    private Cli Totals(params string[] arguments) => Cli.Run(["totals", StationFile(Renamed), .. arguments]);

    private Live Start(string sections) => new(Yaml.Station(sections), Well.Steady, Data, isSimulated: false);

    private async Task<KeptLog> RunAndStopAsync(string sections)
    {
        using Live live = Start(sections);
        await live.RunAsync(101);
        await live.StopAsync();
        return live.Log;
    }
}
