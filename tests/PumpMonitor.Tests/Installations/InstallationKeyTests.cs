using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Tests.Installations;

public class InstallationKeyTests
{
    private const string Sensors = "sensors: { level: { unit: m }, bar: { unit: barg }, amps: { unit: A }, hz: { unit: Hz } }\n";

    [Theory]
    [InlineData("wells: { w: { level: 2 m } }", "a sensor's name, and not a constant")]
    [InlineData("wells: { w: { level: level, diameter: 2 m, area: 3 m2 } }", "'diameter' gives the size of this well already")]
    [InlineData("wells: { w: { level: level, high_level: 3 m, overflow: 2 m } }", "could never raise")]
    [InlineData("wells: { w: { level: level, volumes: [{ level: 0 m, volume: 0 l }] } }", "at least two points")]
    [InlineData("wells: { w: { level: level, volumes: [{ level: 1 m, volume: 2 l }, { level: 2 m, volume: 1 l }] } }", "a greater volume")]
    [InlineData("wells: { level: { level: level } }", "already the name of a sensor")]
    [InlineData("wells: { sump: { level: level } }\npumps: { p: { source: { well: smup } } }", "Did you mean 'sump'?")]
    [InlineData("wells: { w: { level: level } }\npumps: { p: { source: { well: w, level: level } } }", "The 'well' gives that already")]
    [InlineData("tanks: { t: { pressure: bar, cut_in: 60 psi, cut_out: 40 psi } }", "must be under 'cut_out'")]
    [InlineData("tanks: { t: { pressure: bar, cut_in: 3 bara } }", "a gauge pressure")]
    [InlineData("pumps: { p: { destination: { tank: t } } }", "Add it under 'tanks'")]
    [InlineData("pumps: { p: { destination: { network: true, level: 3 m } } }", "no fixed system curve")]
    [InlineData("pumps: { p: {} }\nsets: { a: { pumps: [p] }, b: { pumps: [p] } }", "in the set 'a' already")]
    [InlineData("pumps: { p: { running: { above: 1 A } } }", "has no 'current'")]
    [InlineData("pumps: { p: { nameplate: { flow: 3 m3/h, head: 40 m, shut_off_head: 40 m } } }", "only Qmax and Hmax")]
    [InlineData("pumps: { p: { speed: hz, nameplate: { flow: 3 m3/h, head: 40 m } } }", "'speed: 50 Hz'")]
    [InlineData("fluid: { kind: air }\npumps: { p: { source: { level: 1 m, saturated: true } } }", "must hold water")]
    public void A_setting_that_cannot_serve_is_refused(string sections, string message) => Assert.Contains(message, Yaml.Problem(Sensors + sections));

    [Theory]
    [InlineData("", 0.1, 0)]
    [InlineData("", 0.5, 1)]
    [InlineData(", nameplate: { current: 8 A }", 1, 0)]
    [InlineData(", nameplate: { current: 8 A }", 2.5, 1)]
    [InlineData(", running: { above: 3 A }", 2.5, 0)]
    public void A_current_tells_running(string keys, double amperes, double running) =>
        Assert.Equal(running, new Rig($"{Sensors}pumps: {{ p: {{ current: amps{keys} }} }}").Frame(0, 0, amperes, 0).Number("p", RunningValues.Running));

    [Fact]
    public void A_nameplate_never_gives_an_npsh_required()
    {
        Rig rig = new($"{Sensors}pumps: {{ p: {{ source: {{ level: level }}, flow: 2 m3/h, nameplate: {{ flow: 3 m3/h, head: 40 m }} }} }}");

        Assert.Null(rig.Engine.Layout.Find("p", NpshValues.Required));
    }

    [Fact]
    public void Any_part_may_have_a_name_to_show()
    {
        Station station = Yaml.Station("sensors: { l: { unit: m, name: Radar } }\nwells: { w: { level: l, name: North well } }\npumps: { p: {} }");

        Assert.Equal(["Radar", "North well", "p"], ((string[])["l", "w", "p"]).Select(station.TitleOf));
    }
}
