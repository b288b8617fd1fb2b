using System.Text.Json;
using System.Text.Json.Nodes;
using PumpMonitor.Monitoring;
using PumpMonitor.Reports.Charts;

namespace PumpMonitor.Tests.Web;

public class SchematicTests
{
    [Theory]
    [InlineData("lift-station", "Wet well [Pump 1 | Pump 2] Delivery")]
    [InlineData("house-well", "Supply [Well pump] Pressure tank, Use")]
    [InlineData("booster-set", "Supply, inlet [p1 | p2] outlet, Delivery")]
    [InlineData("pool-pump", "Supply, vacuum [Pool pump] filter, Delivery")]
    [InlineData("boiler-feed", "Source, downcomer [Feed pump] flow, Destination")]
    [InlineData("field-station", "Source, intake, suction [p1] discharge, main, rising_main, Destination")]
    public void A_template_is_drawn_in_the_order_of_its_flow(string template, string expected) => Assert.Equal([expected], Lines(Yaml.BuiltIn(template)));

    [Fact]
    public void What_only_one_pump_has_stands_on_its_branch() =>
        Assert.Equal(["Source [in1, s1, p1, d1, q1 | in2, s2, p2, d2, q2] main, Destination"], Lines(Yaml.Station(Sites.Parallel(2))));

    [Theory]
    [InlineData("{ a: { running: true, flow: q }, b: { running: true } }", "Supply [a] q, Delivery", "Supply [b] Delivery")]
    [InlineData("{ a: { running: true, flow: q }, b: { running: true, flow: a } }", "Supply [a] q, Delivery", "Supply [b] Delivery")]
    public void Pumps_that_share_nothing_or_are_in_series_are_not_drawn_side_by_side(string pumps, string first, string second) =>
        Assert.Equal([first, second], Lines(Yaml.Station($"sensors: {{ q: {{ unit: m3/h }} }}\npumps: {pumps}")));

    [Theory]
    [InlineData("1 m", 1, 1)]
    [InlineData("2 m", 2, 0)]
    public void The_flow_of_a_set_is_shown_only_where_all_of_it_passes(string secondLevel, int lines, int flowsShown)
    {
        JsonArray schematic = Describe(Yaml.Station($$"""
            sensors: { qa: { unit: m3/h }, qb: { unit: m3/h } }
            sets: { both: { pumps: [a, b] } }
            pumps:
              a: { running: true, flow: qa, source: { level: 1 m } }
              b: { running: true, flow: qb, source: { level: {{secondLevel}} } }
            """))["schematic"]!.AsArray();

        Assert.Equal((lines, flowsShown), (schematic.Count, schematic.Sum(line => line!["after"]!.AsArray()[^1]!["values"]!.AsArray().Count)));
    }

    // 1 psi is 6.894757 kPa, and 1 inHg is 3.386389 kPa.
    [Theory]
    [InlineData("barg", 0.01, "metric")]
    [InlineData("psig", 1 / 6.894757, "us")]
    [InlineData("inHg(g)", 1 / 3.386389, "us")]
    public void A_pressure_keeps_the_unit_that_was_typed(string unit, double perKilopascal, string units)
    {
        JsonNode station = Describe(Yaml.Station($"sensors: {{ g: {{ unit: '{unit}' }} }}"));

        JsonNode typed = station["parts"]![0]!["typed"]!;
        Assert.Equal((unit, units), ((string)typed["unit"]!, (string)station["units"]!));
        Assert.Equal(perKilopascal, (double)typed["scale"]!, 1e-6);
    }

    [Fact]
    public void A_tank_is_seen_against_its_switch()
    {
        JsonNode timeline = Describe(Yaml.BuiltIn("house-well"))["timelines"]!.AsArray().Single()!;

        Assert.Equal("tank", (string)timeline["part"]!);
        Assert.Equal([276, 414], timeline["marks"]!.AsArray().Select(mark => Math.Round((double)mark!["value"]!)));
    }

    private static JsonNode Describe(Station station)
    {
        using MemoryStream bytes = new();
        using (Utf8JsonWriter json = new(bytes))
        {
            json.WriteStartObject();
            StationJson.Write(json, station, new StationMonitor(station, TimeSpan.FromSeconds(1)).Layout);
            json.WriteEndObject();
        }

        return JsonNode.Parse(bytes.ToArray())!;
    }

    private static IEnumerable<string> Lines(Station station)
    {
        static string Titles(JsonNode? items) => string.Join(", ", items!.AsArray().Select(item => (string)item!["title"]!));
        static string Branches(JsonNode? branches) => string.Join(" | ", branches!.AsArray().Select(branch => Titles(branch!["items"])));
        return Describe(station)["schematic"]!.AsArray().Select(line => $"{Titles(line!["before"])} [{Branches(line["branches"])}] {Titles(line["after"])}");
    }
}
