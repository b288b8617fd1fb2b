using PumpMonitor.Demo;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Sensors;
using PumpMonitor.Service;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Views;

/// <summary>What is learned and summed through restarts and crashes, and how <c>baseline --replace</c> ends it.</summary>
public sealed class RelearnTests : IDisposable
{
    private readonly Folder folder = new();

    private string Data => folder["test-data"];

    private string StationFile => folder["station.yaml"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task What_is_usual_is_shown_and_an_alarm_against_it_clears_when_it_is_learned_afresh()
    {
        using (Live first = Start(SmallPlants.Sump))
        {
            Assert.Contains("Sump pump current still being learned", Show());
            RunSump(first, cycles: 13, amps: 5);
            RunSump(first, cycles: 2, amps: 7);
            Assert.True(first.Alarm("p/overload").IsActive);
            await first.StopAsync();
        }

        Assert.Matches(@"Cellar sump start level (0\.99|1\.00) m .* peak inflow 36 m³/h Sump pump current 5 A .* time of a run 50 s", Show());
        Assert.Contains("It applies when one starts", Replace().Prose);
        Assert.Contains("Sump pump current still being learned", Show());

        using Live second = Start(SmallPlants.Sump);
        RunSump(second, cycles: 1, amps: 7);
        Assert.False(second.Alarm("p/overload").IsActive);
        RunSump(second, cycles: 13, amps: 7);
        await second.StopAsync();
        Assert.Contains("Sump pump current 7 A", Show());
        Assert.False(second.Alarm("p/overload").IsActive);
    }

    [Fact]
    public async Task A_request_outlasts_a_crash_and_is_applied_only_once()
    {
        using (Live crashing = Start(SmallPlants.Sump))
        {
            RunSump(crashing, cycles: 13, amps: 5);
            Replace();
            crashing.Service.Relearn(RelearnFile.In(Data));
        }

        using (Live next = Start(SmallPlants.Sump))
        {
            RunSump(next, cycles: 13, amps: 7);
            Assert.DoesNotContain(next.AlarmEvents, each => each.State.Id == "p/overload" && each.State.IsActive);
            await next.StopAsync();
        }

        using Live last = Start(SmallPlants.Sump);
        RunSump(last, cycles: 2, amps: 5);
        Assert.True(last.Alarm("p/underload").IsActive);
    }

    [Fact]
    public void Wear_against_a_baseline_that_was_learned_unasked_clears_at_once()
    {
        double[] worn = [2.9, 10, 50, 19, 280, 4.3];
        Rig rig = new(Gauged.Sections);
        for (int run = 0; run < 12; run++)
        {
            rig.Hold(400, Gauged.Stopped).Hold(120, Gauged.Sound);
        }

        Assert.Contains("p/pump_wear", rig.Hold(400, worn).Active());
        rig.Engine.Relearn(new Dictionary<string, string> { ["p"] = "first" });
        Assert.Empty(rig.Hold(15, worn).Active());
    }

    [Theory]
    [InlineData(SmallPlants.Sump, "p", "p")]
    [InlineData(SmallPlants.Sump, "sump", "p sump")]
    [InlineData(SmallPlants.House, "p", "p tank")]
    public void Only_a_part_and_what_depends_on_it_start_afresh(string sections, string only, string expected)
    {
        folder.Write("station.yaml", Yaml.Of(sections));
        Replace("--only", only);

        Assert.Equal(expected.Split(' '), RelearnFile.In(Data).Keys.Order());
    }

    [Theory]
    [InlineData("--replace --only smup", "sump")]
    [InlineData("--replace --log x.csv", "nothing to learn a baseline of")]
    [InlineData("--add", "learned unasked")]
    public void A_refused_command_forgets_nothing(string arguments, string message)
    {
        Cli.Run(["baseline", folder.Write("station.yaml", Yaml.Of(SmallPlants.Sump)), .. arguments.Split(' ')]).RefusedWith(message);

        Assert.Empty(RelearnFile.In(Data));
    }

    [Fact]
    public async Task A_damaged_request_file_is_named_and_what_was_learned_is_kept()
    {
        using (Live first = Start(SmallPlants.Sump))
        {
            RunSump(first, cycles: 13, amps: 5);
            await first.StopAsync();
        }

        File.WriteAllText(Path.Combine(Data, RelearnFile.Name), "version: 1\nparts: [");
        Cli.Run("baseline", StationFile, "--replace").RefusedWith(RelearnFile.Name);
        using Live second = Start(SmallPlants.Sump);
        RunSump(second, cycles: 2, amps: 7);

        Assert.True(second.Alarm("monitor/data_loss").IsActive);
        Assert.True(second.Alarm("p/overload").IsActive);
    }

    [Fact]
    public async Task A_wells_volume_goes_on_from_where_it_was_set()
    {
        Cli.Run("totals", folder.Write("station.yaml", Yaml.Of(SmallPlants.Sump)), "--set", "sump.pumped_volume_m3", "1000 m3").Succeeded();
        for (int run = 1; run <= 2; run++)
        {
            using Live live = Start(SmallPlants.Sump);
            Feed(live, (10 * SmallPlants.SumpCycle) + 90, second => SmallPlants.SumpAt(second));
            await live.StopAsync();
            Assert.Equal(1000 + (run * 15), live.Frames[^1].Number("sump", WellValues.PumpedVolume), tolerance: run * 1.2);
        }

        Assert.Matches(@"sump.pumped_volume_m3 10(2[89]|3[012])\.\d m³", Cli.Run("totals", StationFile).Succeeded().Prose);
    }

    [Fact]
    public async Task A_tanks_volume_is_carried_over_to_its_new_name()
    {
        Frame last;
        using (Live live = Start(SmallPlants.House))
        {
            Feed(live, (10 * SmallPlants.HouseCycle) + 90, SmallPlants.HouseAt);
            await live.StopAsync();
            last = live.Frames[^1];
        }

        string renamed = SmallPlants.House.Replace("{ tank: { name", "{ vessel: { name").Replace("tank: tank", "tank: vessel");
        Cli.Run("totals", folder.Write("station.yaml", Yaml.Of(renamed)), "--rename", "tank", "vessel").Succeeded();
        using Live next = Start(renamed);
        Feed(next, 20, SmallPlants.HouseAt);

        Assert.InRange(last.Number("tank", TotalValues.EstimatedVolume), 0.2, 0.5);
        Assert.Equal(last.Number("tank", TotalValues.EstimatedVolume), next.Frames[^1].Number("vessel", TotalValues.EstimatedVolume), 1e-6);
    }

    [Theory]
    [InlineData("lift-station", "wet_well.pumped_volume_m3")]
    [InlineData("house-well", "tank.estimated_volume_m3")]
    public async Task The_real_service_keeps_totals_and_what_is_usual_until_it_is_told_to_start_afresh(string template, string total)
    {
        using Mosquitto absentBroker = new();
        string[] where = [folder.Write("station.yaml", StationFiles.BuiltIn(template) + "\nhttp: { listen: off }\n"), "--data-dir", Data, "--simulate"];
        Target target = new(StationFiles.Format.Load(StationFile), new DataFolder(Data), "steady");
        DemoWarmUp.Store(target, TimeProvider.System);
        Cli.Run(["totals", where[0], "--set", total, "5000 m3", .. where[1..]]).Succeeded();
        string learned = Cli.Run(["baseline", "--show", .. where]).Succeeded().Prose;
        Assert.DoesNotContain("still being learned", learned);

        async Task<Child> RunAsync()
        {
            Child service = Child.PumpMonitor(["run", where[0], "--broker", $"{absentBroker.Address}", .. where[1..]]);
            RunningService asked = new(target, TestContext.Current.CancellationToken);
            await Wait.Until(() => asked.SamplesAsync().GetAwaiter().GetResult()?.Count > 0, "the first sample");
            return service;
        }

        using (Child service = await RunAsync())
        {
            await service.SignalAsync("TERM");
            Assert.Equal(0, await service.ExitCodeAsync());
            Assert.Single(service.Printed.Split('\n'), line => line.Contains("avitation") || line.Contains("baseline"));
        }

        Assert.Equal(learned, Cli.Run(["baseline", "--show", .. where]).Succeeded().Prose);
        using (await RunAsync())
        {
            Assert.Contains("The running service applies it now", Cli.Run(["baseline", "--replace", .. where]).Succeeded().Prose);
        }

        Assert.Contains("time of a run still being learned", Cli.Run(["baseline", "--show", .. where]).Succeeded().Prose);
        Assert.InRange((double)Stored.Sql(Data, $"SELECT sum FROM totals WHERE name = '{total}'")!, 5000, 5002);
    }

    private static void RunSump(Live live, int cycles, double amps) =>
        Feed(live, cycles * SmallPlants.SumpCycle, second => SmallPlants.SumpAt(second, amps));

    private static void Feed(Live live, int seconds, Func<int, double[]> valuesAt)
    {
        for (int second = 0; second < seconds; second++)
        {
            Sample[] samples = [.. live.Station.Sensors.Zip(valuesAt(second), (sensor, value) => new Sample(sensor.Unit.ToSi(value), value, ""))];
            live.Service.Take(live.Service.Elapsed, live.Service.Now, samples);
            live.Time.Advance(TimeSpan.FromSeconds(1));
            live.Recorder!.Work();
        }
    }

    private Live Start(string sections)
    {
        Live live = new(StationFiles.Format.Load(folder.Write("station.yaml", Yaml.Of(sections))), Well.Steady, Data, isSimulated: false);
        new ServiceRequests(new Target(live.Station, new DataFolder(Data), null), live.Service, live.Log.For<ServiceRequests>()).LoadCommissioning();
        return live;
    }

    private string Show() => Cli.Run("baseline", StationFile, "--show").Succeeded().Prose;

    private Cli Replace(params string[] arguments) => Cli.Run(["baseline", StationFile, "--replace", .. arguments]).Succeeded();
}
