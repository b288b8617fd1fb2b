using PumpMonitor.Hydraulics.Tests.Tables;

namespace PumpMonitor.Hydraulics.Tests.Fluids;

public class WaterTests
{
    [Theory]
    [InlineData(10, 1228)]
    [InlineData(20, 2339)]
    [InlineData(60, 19946)]
    [InlineData(100, 101418)]
    public void Vapour_pressure_matches_the_steam_tables(double celsius, double pascals) =>
        Assert.Equal(pascals, Water.At(Temperature.FromCelsius(celsius)).Value.VapourPressure!.Value.Pascals, 0.5);

    [Fact]
    public void Properties_match_the_iapws_table() => Assert.All(Table.Rows("water"), row =>
    {
        Fluid water = Water.At(Temperature.FromCelsius(row.Number("celsius"))).Value;
        Near.Equal(row.Number("density"), water.Density, 1e-9);
        Near.Equal(row.Number("viscosity"), water.DynamicViscosity, 1e-9);
        Near.Equal(row.Number("vapour_pressure"), water.VapourPressure!.Value.Pascals, 1e-9);
    });

    [Theory]
    [InlineData(-0.01, false)]
    [InlineData(0, true)]
    [InlineData(150, true)]
    [InlineData(150.01, false)]
    public void Water_is_known_from_0_to_150_degrees(double celsius, bool known) => Assert.Equal(known, Water.At(Temperature.FromCelsius(celsius)).HasValue);

    // The check values of IAPWS-IF97 for its saturation temperature.
    [Theory]
    [InlineData(0.1e6, 372.755919)]
    [InlineData(1e6, 453.035632)]
    [InlineData(10e6, 584.149488)]
    public void The_boiling_point_is_that_of_the_standard(double pascals, double kelvins) =>
        Assert.Equal(kelvins, Water.BoilingPoint(new AbsolutePressure(pascals)).Value.Kelvins, 1e-6);

    [Fact]
    public void Water_has_no_boiling_point_in_a_vacuum() => Assert.False(Water.BoilingPoint(new AbsolutePressure(100)).HasValue);
}
