using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Tests.StationFile;

/// <summary>How a declared setting reads the file, shown on a section that only these tests have.</summary>
public class DeclarationTests
{
    private static readonly SettingDefinition<double> Margin = Define.Amount("margin", min: "0 m", max: "100 m", help: "A margin.").WithDefault("30 cm");
    private static readonly SettingDefinition<string> Label = Define.Text("label", help: "A label.").WithDefault("none");
    private static readonly SettingDefinition<int?> Count = Define.WholeNumber("count", min: 1, max: 9, help: "A count.").Required(example: "4");
    private static readonly MeasuredDefinition Level = Define.Measured("level", [Measurand.Level], help: "A level.").WithDefault("2 ft");
    private static readonly SettingDefinition Trial = Define.Section("trial", [Margin, Label, Count, Level], help: "A section.");

    [Fact]
    public void An_absent_section_gives_the_defaults_in_SI_units()
    {
        Values values = Read("");

        Assert.Equal(0.3, values.Margin, 12);
        Assert.Equal("none", values.Label);
        Assert.Null(values.Count);
        Assert.Equal(0.6096, values.Level!.Constant, 12);
    }

    [Fact]
    public void Stated_values_replace_the_defaults() => Assert.Equal(
        new Values(2, "north", 3, new Measured(Measurand.Level, "well")),
        Read("sensors: { well: { unit: m } }\ntrial: { margin: 2 m, label: north, count: 3, level: well }"));

    [Theory]
    [InlineData("trial: { count: 3, margin: 101 m }", "station.yaml:3:28: 'margin' cannot be '101 m'. It must be from 0 m to 100 m.")]
    [InlineData("trial: { margin: 1 m }", "station.yaml:3:1: 'count' is missing from 'trial'. Add it, such as 'count: 4'.")]
    [InlineData("trial: { cuont: 3 }", "station.yaml:3:10: 'cuont' is not a key of 'trial'. Did you mean 'count'?")]
    public void A_mistake_is_reported_with_its_place(string sections, string expected) =>
        Assert.Equal(expected, Assert.Throws<InputException>(() => Read(sections)).Message);

    [Fact]
    public void A_default_outside_the_range_is_a_bug() =>
        Assert.Throws<InvalidOperationException>(() => Define.Number("ratio", min: 1, max: 10, help: "A ratio.").WithDefault("0.5"));

    [Fact]
    public void A_reader_cannot_ask_for_a_key_that_its_section_does_not_declare()
    {
        StationSection section = new(Define.Section("trial", [Margin], help: "A section."), (trial, _) => Label.Read(trial));

        Assert.Contains("'label'", Assert.Throws<InvalidOperationException>(() => Parse(section, "trial: {}")).Message);
    }

    [Fact]
    public void Nor_can_the_reader_of_a_named_entry()
    {
        StationSection section = new(Define.Map("trial", [Margin], help: "A map."), (trial, _) => trial!.Entries()[0].Section()!.Optional("label")!);

        Assert.Contains("'label'", Assert.Throws<InvalidOperationException>(() => Parse(section, "trial: { first: {} }")).Message);
    }

    private static Station Parse(StationSection section, string sections) => new StationFormat([], [section]).Parse("station.yaml", Yaml.Of(sections));

    private static Values Read(string sections)
    {
        StationSection section = new(Trial, (trial, names) => new Values(Margin.Read(trial), Label.Read(trial), Count.Read(trial), Level.Read(trial, names)));
        return Parse(section, sections).Settings<Values>();
    }

    private sealed record Values(double Margin, string Label, int? Count, Measured? Level);
}
