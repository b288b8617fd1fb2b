using PumpMonitor.Stations.Units;

namespace PumpMonitor.Tests.StationFile;

public class UnitSystemTests
{
    [Theory]
    [InlineData("", UnitSystem.Metric)]
    [InlineData("sensors: { p: { unit: psig }, q: { unit: gpm }, t: { unit: degC } }", UnitSystem.Us)]
    [InlineData("sensors: { p: { range: [0 psig, 100 psig] } }\nsite: { altitude: 100 m }", UnitSystem.Us)]
    [InlineData("sensors: { p: { unit: psig }, q: { unit: l/s }, h: { unit: m } }", UnitSystem.Metric)]
    [InlineData("sensors: { amps: { unit: A } }\nsite: { altitude: 300 ft }", UnitSystem.Us)]
    [InlineData("sensors: { power: { unit: hp }, gap: { unit: in } }", UnitSystem.Metric)]
    public void A_station_has_the_units_of_most_sensors_or_else_of_the_rest_of_its_file(string sections, UnitSystem expected) =>
        Assert.Equal(expected, Yaml.Station(sections).Units);

    [Fact]
    public void Stated_units_win() => Assert.Equal(
        UnitSystem.Metric,
        StationFiles.Format.Parse("s", "version: 1\nstation: { id: s, units: metric }\nsensors: { p: { unit: psig } }").Units);
}
