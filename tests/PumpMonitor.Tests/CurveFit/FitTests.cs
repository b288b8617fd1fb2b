using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PumpMonitor.Tests.CurveFit;

/// <summary>
/// Logs from a plant that is worked out here by hand. The maker's pump has a head of 40 m − Q²/500 and a shaft power of 5 kW + Q/10, with Q in m³/h.
/// A real one delivers its factor times that flow. Rows are a minute apart.
/// </summary>
public sealed class FitTests : IDisposable
{
    private const string Gauges = "suction: { pressure: 0 barg, diameter: 100 mm }, discharge: { pressure: outlet, diameter: 100 mm }";
    private const string Levels = "source: { level: 0 m }, destination: { level: lift }";
    private const double Density = 998.2;
    private const double Gravity = 9.80665;

    private readonly Folder folder = new();
    private readonly Random random = new(16);
    private readonly StringBuilder log = new("time,lift,outlet,a_on,b_on,a_flow,b_flow,total,a_power,b_power\n");
    private readonly List<double> flowsOfA = [];

    private double Noise { get; set; } = 0.005;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Gauges, "head")]
    [InlineData("shaft_power: #_power", "power")]
    [InlineData(Levels, "prediction")]
    public void Pumps_with_meters_of_their_own_get_their_factors_from_whichever_estimate_there_is(string instruments, string source)
    {
        Run(90, a: 0.8, b: 1.05);

        JsonNode fit = Fit(Station($"flow: #_flow, {instruments}"));

        Assert.Equal(0.8, Factor(fit, "a"), 0.004);
        Assert.Equal(1.05, Factor(fit, "b"), 0.004);
        Assert.Equal((source, 88), ((string)fit["pumps"]!["a"]!["by"]!, (int)fit["pumps"]!["a"]!["rows"]!));
        Assert.Equal(25, (double)fit["pumps"]!["a"]!["error_before_pct"]!, 0.5);
        Assert.Equal(3, (double)fit["pumps"]!["a"]!["tolerance_pct"]!);
    }

    [Theory]
    [InlineData(60, 60, 60)]
    [InlineData(15, 0, 200)]
    [InlineData(60, 60, 0)]
    public void A_common_meter_tells_the_pumps_apart_by_their_combinations(int aAlone, int bAlone, int together)
    {
        Run(aAlone, a: 0.7);
        Run(together, a: 0.7, b: 0.95);
        Run(bAlone, b: 0.95);

        JsonNode fit = Fit(Station($"flow: total, {Gauges}"));

        Assert.Equal(0.7, Factor(fit, "a"), 0.007);
        Assert.Equal(0.95, Factor(fit, "b"), 0.007);
    }

    [Fact]
    public void Pumps_that_always_ran_together_share_their_mean_and_are_said_to()
    {
        Run(90, a: 0.7, b: 0.9);

        JsonNode fit = Fit(Station($"flow: total, {Gauges}"));

        Assert.Equal(0.8, Factor(fit, "a"), 0.004);
        Assert.Equal(0.8, Factor(fit, "b"), 0.004);
        Assert.Contains("tells only their sum", fit["pumps"]!["b"]!["notes"]!.ToString());
    }

    [Fact]
    public void A_prediction_through_a_pipe_gives_the_pumps_factor_and_not_the_ratio_of_the_flows()
    {
        // Against 20 m and a loss of K v²/2g, a pump with a factor of 0.8 settles where 40 − (Q/0.8)²/500 = 20 + r Q².
        double velocityOfUnitFlow = 1 / (3600 * Math.PI * 0.05 * 0.05);
        double resistance = 40 * velocityOfUnitFlow * velocityOfUnitFlow / (2 * Gravity);
        double flow = Math.Sqrt(20 / (resistance + (1 / (500 * 0.8 * 0.8))));
        for (int row = 0; row < 30; row++)
        {
            AddRow($"20,0,1,0,{flow},0,{flow},0,0");
        }

        JsonNode fit = Fit(Station(
            "flow: #_flow, source: { level: 0 m }, destination: { level: lift, pipes: [main] }",
            more: "pipes: { main: { length: 1 mm, diameter: 100 mm, roughness: 0 mm, fittings: [40] } }"));

        Assert.Equal(0.8, Factor(fit, "a"), 0.003);
    }

    [Fact]
    public void A_second_fit_gives_the_same_factor_and_not_a_relative_one()
    {
        Run(60, a: 0.8);

        JsonNode fit = Fit(Station($"flow: #_flow, {Gauges}", curve: "flow_factor: 0.8, tolerance: 3 %,"));

        Assert.Equal(0.8, Factor(fit, "a"), 0.004);
        Assert.InRange((double)fit["pumps"]!["a"]!["error_before_pct"]!, 0, 1);
    }

    [Fact]
    public void A_pump_that_never_ran_takes_the_fit_of_one_with_the_same_curve()
    {
        Run(60, a: 0.8);
        string station = Station($"flow: #_flow, {Gauges}");

        JsonNode fit = Fit(station);

        Assert.Equal(Factor(fit, "a"), Factor(fit, "b"));
        Assert.Equal(("a", 8), ((string)fit["pumps"]!["b"]!["taken_from"]![0]!, (int)fit["pumps"]!["b"]!["tolerance_pct"]!));
        Assert.Contains("b: It has no steady rows to compare with a meter, so it takes the fit of a", Cli.Run("fit", station, Log()).Prose);
    }

    [Fact]
    public void A_pump_with_another_curve_takes_no_fit()
    {
        Run(60, a: 0.8);
        string text = File.ReadAllText(Station($"flow: #_flow, {Gauges}"));
        int last = text.LastIndexOf("head: 40 m", StringComparison.Ordinal);

        JsonNode fit = Fit(folder.Write("other.yaml", $"{text[..last]}head: 41 m{text[(last + 10)..]}"));

        Assert.Null(fit["pumps"]!["b"]);
        Assert.Contains("steady rows", (string)fit["not_fitted"]!["b"]!);
    }

    [Fact]
    public void Outliers_and_the_rows_of_a_start_do_not_move_the_factor()
    {
        for (int cycle = 0; cycle < 5; cycle++)
        {
            Run(3);
            Run(1, a: 0.3);
            Run(20, a: 0.8);
        }

        Run(15, a: 0.4);

        JsonNode pump = Fit(Station($"flow: #_flow, {Gauges}"))["pumps"]!["a"]!;

        Assert.Equal(0.8, (double)pump["flow_factor"]!, 0.004);
        Assert.Equal((5 * 18, 13), ((int)pump["rows"]!, (int)pump["outliers"]!));
        Assert.Contains("outliers widen its tolerance", pump["notes"]!.ToString());
    }

    [Fact]
    public void A_meter_that_logs_less_often_than_the_station_serves()
    {
        for (int reading = 0; reading < 20; reading++)
        {
            Run(1, a: 0.8);
            AddRow("24,235,1,0,,0,,14,0");
            AddRow("24,235,1,0,,0,,14,0");
        }

        JsonNode pump = Fit(Station($"flow: #_flow, {Gauges}"))["pumps"]!["a"]!;

        Assert.Equal(0.8, (double)pump["flow_factor"]!, 0.004);
        Assert.Equal(18, (int)pump["rows"]!);
    }

    [Fact]
    public void From_and_to_choose_the_rows()
    {
        Run(60, a: 0.6);
        Run(60, a: 0.9);
        Run(60, a: 0.7);

        Assert.Equal(0.9, Factor(Fit(Station($"flow: #_flow, {Gauges}"), "--from", "2026-03-01T01:00", "--to", "2026-03-01T02:00"), "a"), 0.004);
    }

    [Fact]
    public void The_printed_lines_make_a_station_without_the_meter_true_within_its_bars()
    {
        // From one run to the next, the pump's factor strays by up to 8 %.
        for (int run = 0; run < 120; run++)
        {
            Run(1);
            Run(8, a: 0.8 * (1 + (0.08 * ((2 * random.NextDouble()) - 1))));
        }

        string printed = Cli.Run("fit", Station($"flow: #_flow, {Gauges}"), Log(), "--to", "2026-03-01T09:00").Succeeded().Output;
        Match lines = Regex.Match(printed, @"\n  a:\n    curve:\n      (flow_factor: .*)\n      (tolerance: .*)\n");
        string unmetered = Station(Gauges, curve: $"{lines.Groups[1]}, {lines.Groups[2]},");

        (double Error, double Bar)[] later =
        [
            .. Cli.Run("replay", unmetered, Log(), "--format", "jsonl").Succeeded().JsonLines.Zip(flowsOfA).Skip(540).Where(row => row.Second > 0)
                .Select(row => (
                    Math.Abs((double)row.First["values"]!["a"]!["estimated_flow_m3_h"]! - row.Second) / row.Second,
                    (double)row.First["uncertainty"]!["a"]!["estimated_flow_m3_h"]! / row.Second)),
        ];
        Assert.InRange(later.Average(row => row.Error), 0.03, 0.05);
        Assert.InRange(later.Count(row => row.Error <= row.Bar), 0.95 * later.Length, later.Length);
        Assert.InRange(later.Average(row => row.Bar), 0.07, 0.13);
    }

    [Fact]
    public void Cavitating_rows_are_not_taken_for_the_pumps_curve()
    {
        Run(60, a: 0.8);

        Cli.Run("fit", Station($"flow: #_flow, {Gauges}", npshRequired: 15), Log()).RefusedWith("fewer than 5 steady rows", "without cavitating");
    }

    [Fact]
    public void It_says_what_is_lacking()
    {
        Noise = 0;
        Run(4, a: 0.8);
        Run(30, b: 0.1);
        string noCurve = folder.Write("bare.yaml", Yaml.Of("sensors: { a_flow: { unit: m3/h } }\npumps: { a: { flow: a_flow } }"));

        Cli.Run("fit", noCurve, Log()).RefusedWith("a: not fitted, since it has no 'curve'");
        Cli.Run("fit", Station(Gauges), Log()).RefusedWith("a, b: not fitted, since it has no flow meter");
        Cli.Run("fit", Station("flow: total"), Log()).RefusedWith("nothing but the meter tells its flow");
        Cli.Run("fit", Station($"flow: #_flow, {Gauges}"), Log())
            .RefusedWith("a: not fitted, since it has fewer than 5 steady rows", "b: not fitted, since no factor from 0.3 to 2");
        Cli.Run("fit", Station($"flow: #_flow, {Gauges}"), Log(), "--from", "2027-01-01").RefusedWith("No row of the log lies between");
    }

    private static double Factor(JsonNode fit, string pump) => (double)fit["pumps"]![pump]!["flow_factor"]!;

    private JsonNode Fit(string station, params string[] more) =>
        JsonNode.Parse(Cli.Run(["fit", station, Log(), "--format", "json", .. more]).Succeeded().Output)!;

    private string Log() => folder.Write("log.csv", log.ToString());

    /// <param name="instruments">Of each pump, with # for its name.</param>
    private string Station(string instruments, string curve = "", string more = "", double npshRequired = 2)
    {
        IEnumerable<string> points = Enumerable.Range(0, 14).Select(step => 10.0 * step).Select(flow =>
            $"{{ flow: {flow} m3/h, head: {40 - (flow * flow / 500):0.###} m, shaft_power: {5 + (flow / 10)} kW, npsh_required: {npshRequired} m }}");
        string Pump(string name) =>
            $"  {name}: {{ running: {name}_on, {instruments.Replace("#", name)}, curve: {{ {curve} points: [{string.Join(", ", points)}] }} }}";
        return folder.Write("station.yaml", Yaml.Of($$"""
            fluid: { kind: water, temperature: 20 degC }
            sensors:
              lift: { unit: m }
              outlet: { unit: kPag, accuracy: 0.01 kPa }
              a_on: { unit: on/off }
              b_on: { unit: on/off }
              a_flow: { unit: m3/h }
              b_flow: { unit: m3/h }
              total: { unit: m3/h }
              a_power: { unit: kW }
              b_power: { unit: kW }
            {{more}}
            pumps:
            {{Pump("a")}}
            {{Pump("b")}}
            """));
    }

    /// <param name="a">The pump's true factor; zero while it is stopped.</param>
    private void Run(int rows, double a = 0, double b = 0)
    {
        for (int row = 0; row < rows; row++)
        {
            double head = 24 + (3 * Math.Sin(flowsOfA.Count / 20.0));
            double makersFlow = Math.Sqrt(500 * (40 - head));
            double metered = makersFlow * (1 + (Noise * ((2 * random.NextDouble()) - 1)));
            double power = 5 + (makersFlow / 10);
            AddRow(
                $"{head},{head * Density * Gravity / 1000},{Math.Sign(a)},{Math.Sign(b)},{a * metered},{b * metered},{(a + b) * metered},"
                + $"{Math.Sign(a) * power},{Math.Sign(b) * power}",
                flowOfA: a * makersFlow);
        }
    }

    private void AddRow(string cells, double flowOfA = 0)
    {
        log.Append($"{new DateTime(2026, 3, 1).AddMinutes(flowsOfA.Count):s}Z,{cells}\n");
        flowsOfA.Add(flowOfA);
    }
}
