using System.Text;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Lab;
using PumpMonitor.Lab.Benches;
using PumpMonitor.Lab.Dialogue;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Sessions;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Terminal;

namespace PumpMonitor.Tests.Lab;

public sealed class DialogueTests : IDisposable
{
    private const string Wired = LabFolder.PlainWater + """
        sampling: { rate: 50 Hz }
        devices: { adc: { chip: ads1115, bus: 1, address: 0x48 } }
        sensors:
          dp: { device: adc, channel: 0, signal: [4 mA, 20 mA], shunt: 120 ohm, range: [0 kPa, 50 kPa], accuracy: 0.5 %FS }
          q: { unit: m3/h }
        meters: { v: { type: venturi, pipe_diameter: 50 mm, throat_diameter: 25 mm, discharge_coefficient: 0.98, differential: dp } }
        """;

    private readonly LabFolder typed = new(LabFolder.Venturi, "meter\nflow: tank\ntyped: { tank: { type: weight } }");
    private readonly LabFolder wired = new(Wired, "meter\nflow: q\naveraging: 1 s\nsettling: 4 s");
    private readonly FakeTimeProvider time = new();

    [Fact]
    public void Points_are_typed_with_units_redone_dropped_and_kept()
    {
        Cli run = typed.Run("|2|57.7949|1:00||80 mbar|5|30||18|57794.9 g|20||32|1|1|redo 2|7.9; 8.1|57.7949|30|drop|drop 1|keep 1|list|done|").Succeeded();

        Assert.Equal(["used", "used", "used", "dropped"], typed.Statuses());
        Assert.Equal(0.95, typed.Result("discharge_coefficient"), 1e-5);
        Assert.Equal("2", typed.Points[1]["dp.samples"]);
        Assert.Contains("Saved point 1: Flow 3.468 m³/h, Re 24500, C 0.9500.", run.Prose);
    }

    [Fact]
    public void An_interrupted_experiment_goes_on_where_it_stopped()
    {
        typed.Run("|2|57.7949|60||8|57.7949|30||18|57.8").Succeeded();

        Cli again = typed.Run("|18|57.7949|20|done|").Succeeded();

        Assert.Contains("Going on from 2 points", again.Prose);
        Assert.Equal([2, 8, 18], typed.Column("differential_kpa"));
    }

    [Theory]
    [InlineData("|8 l/s|8|61|30|", "'dp' cannot be in l/s.")]
    [InlineData("|eight|8|61|30|", "'eight' is not a number.")]
    [InlineData("|8,000|8|61|30|", "'8,000' could be 8 or 8000.")]
    [InlineData("||8|61|30|", "Type a number")]
    [InlineData("|8|61|0|61|30|", "the time must be more than zero")]
    [InlineData("|8|1;2;3|1;2|61|30|", "as many values of each")]
    [InlineData("|9|cancel||8|61|30|", "No point was taken.")]
    [InlineData("8|redo 3||8|61|30|", "'8' is not a command here.")]
    public void A_slip_is_asked_for_again(string answers, string message)
    {
        Assert.Contains(message, typed.Run(answers).Succeeded().Prose);
        Assert.Equal((8, 7.32), (Assert.Single(typed.Column("differential_kpa")), typed.Column("flow_m3_h")[0]));
    }

    [Fact]
    public void Several_points_are_dropped_at_once_or_none_is()
    {
        Cli run = typed.Run("|2|58|60||8|58|30||18|58|20|drop 1, 3|drop 2 9|redo 1 2|done|").Succeeded();

        Assert.Equal(["dropped", "used", "dropped"], typed.Statuses());
        Assert.Contains("There is no point '9'.", run.Prose);
        Assert.Contains("Redo one point at a time", run.Prose);
    }

    [Fact]
    public void A_typed_zero_and_a_tare_hold_for_later_points_and_after_a_break()
    {
        Assert.Contains("type 'zero' first", typed.Run("|8|60|30|zero|0.5|4||8.5|64|30|").Succeeded().Prose);
        Assert.Contains("from now on: dp 0.5 kPa, mass 4 kg.", typed.Run("|8.5|64|30|").Succeeded().Prose);

        Assert.Equal([8, 8, 8], typed.Column("differential_kpa"));
        Assert.Equal([7.2, 7.2, 7.2], typed.Column("flow_m3_h"));
    }

    [Theory]
    [InlineData("|8|0.058|30|")]
    [InlineData("|8|58|1.27|")]
    public void An_absurd_point_is_called_so_at_once(string answers)
    {
        string said = typed.Run(answers).Succeeded().Prose.Split("Point 2:")[0];

        Assert.Contains("Point 1 is suspect, and left out, since no real meter has such a C", said);
        Assert.Contains("Type 'redo 1'", said);
    }

    [Fact]
    public void A_traverse_says_where_to_put_the_probe()
    {
        using LabFolder lab = new(HandWorkedTests.Duct, "traverse\nrule: equal_area\npoints_per_radius: 3");

        Cli run = lab.Run("||900|||1400|drop 1|done|").Succeeded();

        // R (1 ∓ √(5/6)), R (1 ∓ √(3/6)) and R (1 ∓ √(1/6)).
        Assert.Contains("8.71, 29.3, 59.2, 100, 141, 171, 191 mm", run.Prose);
        Assert.Contains("Point 3: set the depth to 59.2 mm", run.Prose);
        Assert.Contains("Point 3: set the depth to 8.71 mm", run.Prose);
    }

    [Fact]
    public void A_plan_needs_no_bench_and_its_blank_table_can_be_filled_in()
    {
        using LabFolder lab = new(HandWorkedTests.Duct, "traverse\nrule: log_linear\npoints_per_radius: 3\nunits: [cm]");

        // The fractions of the diameter that duct manuals print: 0.032, 0.135, 0.321, 0.679, 0.865 and 0.968.
        Assert.Contains("0.64, 2.7, 6.42, 10, 13.6, 17.3, 19.4 cm", Cli.Run("lab", "plan", lab.Experiment).Succeeded().Prose);
        lab.Report(Cli.Run("lab", "plan", lab.Experiment, "--format", "csv").Output.Replace(",\n", ",2000\n").Replace("zero,,2000", "zero,,")).Succeeded();
        Assert.Equal(2, lab.Result("velocity_m_s"), 1e-9);
        Assert.StartsWith("log-linear", lab.Results[0]["notes"]);
    }

    [Fact]
    public async Task The_zero_is_taken_off_and_a_point_waits_until_its_sensor_has_settled()
    {
        // At rest for the zero; then a rise to 8 kPa that takes two seconds.
        var (record, _) = await RunAsync("||7|", sample => 100 + Math.Clamp(80.0 * (sample - 50), 0, 8000));

        Assert.Equal(100, Assert.Single(record.Zeros).Offsets["dp"], 1e-9);
        Assert.Equal(new Average(8000, 0, 50), Assert.Single(record.Points).Readings["dp"]);
    }

    [Fact]
    public async Task A_zero_with_the_flow_still_on_is_refused()
    {
        var (record, said) = await RunAsync("|skip|", _ => 8000);

        Assert.Empty(record.Zeros);
        Assert.Contains("'dp' is 8 kPa from 0 kPa", said);
    }

    [Theory]
    [InlineData(-1, 7900)]
    [InlineData(+1, 8000)]
    public async Task An_earlier_zero_stands_unless_the_stations_correction_is_newer(int correctedHoursLater, double expected)
    {
        await RunAsync("|", _ => 100);

        var (record, _) = await RunAsync("skip||7|", _ => 8000, time.GetUtcNow().AddHours(correctedHoursLater));

        Assert.Equal(expected, record.Points[0].Readings["dp"].Mean, 1e-9);
    }

    [Fact]
    public async Task A_reading_that_never_settles_is_taken_only_when_asked_and_is_marked()
    {
        var (record, said) = await RunAsync("skip||cancel||take|7|", sample => 1000 + (10.0 * sample));

        Assert.Contains("After 4 s, dp had not settled.", said);
        Assert.Equal(["dp: not steady"], Assert.Single(record.Points).Remarks);
    }

    [Fact]
    public async Task A_broken_wire_gives_its_reason_and_no_point()
    {
        var (record, said) = await RunAsync("skip||", _ => Reading.Bad("open loop"));

        Assert.Contains("There is no reading from dp (open loop).", said);
        Assert.Empty(record.Points);
    }

    [Fact]
    public async Task A_real_bench_reads_through_the_drivers_and_applies_the_stored_correction()
    {
        // The emulated plant runs at half the sensor's range.
        Cli.Run("calibrate", wired["station.yaml"], "dp", "--point", "25kPa=26kPa", "--simulate", "--data-dir", wired["data"]).Succeeded();
        var file = wired.File;
        using LiveBench bench = new(
            new Target(file.Apparatus.Station, new DataFolder(wired["data"]), "steady"), file.Apparatus.Channels, TimeProvider.System,
            TestContext.Current.CancellationToken);

        Reading reading;
        do
        {
            reading = Assert.Single(await bench.SampleAsync());
        }
        while (!reading.IsUsable);

        Assert.Equal(26_000, reading.Value, 200.0);
        Assert.NotNull(bench.CorrectedAt(file.Apparatus.Channels[0]));
    }

    [Fact]
    public void A_rehearsal_takes_the_flow_that_is_set()
    {
        using LabFolder lab = new(Wired, "meter\nflow: q");

        Assert.Contains("The flow goes from 0 % to 100 %.", lab.Run("skip|||set 150|set 25|||done|", "--simulate").Succeeded().Prose);
        Assert.Equal(0.25, lab.Column("flow_m3_h")[1] / lab.Column("flow_m3_h")[0], 1e-3);
    }

    public void Dispose()
    {
        typed.Dispose();
        wired.Dispose();
    }

    private async Task<(BenchRecord Record, string Said)> RunAsync(string answers, Func<int, Reading> sample, DateTimeOffset? correctedAt = null)
    {
        using MemoryStream output = new();
        using Session session = Session.Open(wired["test-session.jsonl"], wired.File, null, _ => { });
        Streams streams = new(output, TextWriter.Null) { Input = new StringReader(answers.Replace('|', '\n')) };
        await new BenchDialogue(wired.File, session, new ScriptedBench(sample, correctedAt), new TerminalBenchConsole(streams), time).RunAsync();
        return (session.Record, new Cli(0, Encoding.UTF8.GetString(output.ToArray()), "").Prose);
    }

    private sealed class ScriptedBench(Func<int, Reading> sample, DateTimeOffset? correctedAt) : IBench
    {
        private int taken;

        public Task<IReadOnlyList<Reading>> SampleAsync() => Task.FromResult<IReadOnlyList<Reading>>([sample(taken++)]);

        public DateTimeOffset? CorrectedAt(Channel channel) => correctedAt;
    }
}
