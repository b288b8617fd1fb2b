using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Installations;

public class TankTests
{
    private const string WithPlug = """
        site: { atmosphere: 100 kPa }
        sensors: { pressure: { unit: barg, accuracy: 0.03 bar }, load: { unit: W } }
        tanks: { tank: { pressure: pressure, volume: 200 l, precharge: 1.8 bar, cut_in: 2 bar, cut_out: 3.5 bar } }
        pumps: { p: { electrical_power: load, destination: { tank: tank } } }
        """;

    private static readonly string WithClamp = WithPlug.Replace("unit: W", "unit: mA").Replace("electrical_power", "current");

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void A_sound_house_raises_nothing_and_its_water_is_counted(double step)
    {
        House house = new House(WithPlug, step).Run(hours: 30);
        Frame frame = house.Rig.Engine.TakeFrame();

        Assert.Empty(house.Rig.EverRaised());
        Assert.Equal(1, 1000 * frame.Number("tank", TotalValues.EstimatedVolume) / house.PumpedLitres, 0.1);
    }

    // The tap takes 0.2 l/s, or 0.72 m³/h, and the air of this model does not warm.
    [Fact]
    public void The_fall_of_the_pressure_gives_the_use()
    {
        House house = new(WithPlug) { Tap = _ => 0.2 };
        house.Run(hours: 60 / 3600.0).Rig.Engine.TakeFrame();

        Assert.Equal(0.72, house.Run(hours: 1 / 3600.0).Rig.Engine.TakeFrame().Number("tank", TankValues.Use), 0.02);
    }

    [Theory]
    [InlineData(false, 280)]
    [InlineData(true, 720)]
    public void A_dry_well_is_told_by_a_plug_or_a_clamp(bool hasClamp, double dryLoad)
    {
        House house = new House(hasClamp ? WithClamp : WithPlug).Run(hours: 8);
        (house.PumpFlow, house.Load) = (0, dryLoad);

        Assert.Equal(["p/dry_run"], house.Run(hours: 1).Rig.Active().Where(alarm => !alarm.Contains('<')));
    }

    [Fact]
    public void A_nameplate_tells_a_dry_well_from_the_first_run()
    {
        House house = new(WithPlug.Replace("p: { ", "p: { nameplate: { electrical_power: 1.2 kW }, ")) { PumpFlow = 0, Load = 280 };

        Assert.Contains("p/dry_run", house.Run(hours: 1).Rig.Active());
        Assert.Contains("it draws 0.28 kW where its nameplate says 1.2 kW", house.Rig.FirstMessageOf("p/dry_run"));
    }

    [Fact]
    public void A_tank_that_has_lost_its_air_is_waterlogged()
    {
        House house = new House(WithPlug).Run(hours: 8);
        house.KeepPartOfAir(0.3);

        Assert.Equal(["tank/waterlogged"], house.Run(hours: 2).Rig.Active().Where(alarm => !alarm.Contains('<')));
    }

    // Its 62 l last for 52 minutes at 0.02 l/s, and for 4.3 hours at 0.004 l/s.
    [Theory]
    [InlineData(0.02, 6)]
    [InlineData(0.004, 26)]
    public void A_leak_is_water_drawn_without_a_pause(double litresPerSecond, double hours)
    {
        House house = new House(WithPlug, step: 5) { Tap = _ => 0 }.Run(hours: 1);
        house.Leak = litresPerSecond;

        Assert.Empty(house.Run(hours - 0.1).Rig.EverRaised());
        Assert.Equal(["tank/leak"], house.Run(hours: 0.5).Rig.Active());
    }

    [Fact]
    public void A_sprinkler_that_keeps_the_pump_running_for_two_hours_is_no_fault()
    {
        House house = new House(WithPlug).Run(hours: 8);
        house.Tap = _ => 0.6;

        Assert.Empty(house.Run(hours: 2).Rig.EverRaised());
    }

    [Fact]
    public void A_burst_leaves_a_working_pump_with_no_pressure()
    {
        House house = new House(WithPlug).Run(hours: 8);
        house.Leak = 1;

        Assert.Equal(["tank/low_pressure < tank/pipe_burst", "tank/pipe_burst"], house.Run(hours: 0.2).Rig.Active());
    }

    [Theory]
    [InlineData(", cut_in: 2 bar, cut_out: 3.5 bar")]
    [InlineData("")]
    public void A_tripped_breaker_is_told_by_the_stated_cut_in_or_the_learned_one(string pressures)
    {
        House house = new House(WithPlug.Replace(", cut_in: 2 bar, cut_out: 3.5 bar", pressures)).Run(hours: 8);
        house.IsTripped = true;

        Assert.Equal(["tank/low_pressure < tank/no_pump_starts", "tank/no_pump_starts"], house.Run(hours: 1).Rig.Active());
    }

    /// <summary>A tank of 200 l whose air keeps its temperature, a pump of 0.6 l/s, and a tap that is open for two minutes in every twenty.</summary>
    private sealed class House(string sections, double step = 1)
    {
        private double air = 2.8 * 200;
        private double water = 200 - (2.8 * 200 / 4.4);
        private bool isRunning;
        private int second;

        public Rig Rig { get; } = new(sections, step);

        public Func<int, double> Tap { get; set; } = second => second % 1200 < 120 ? 0.3 : 0;

        public double Leak { get; set; }

        public double PumpFlow { get; set; } = 0.6;

        public double Load { get; set; } = 1000;

        public bool IsTripped { get; set; }

        public double PumpedLitres { get; private set; }

        private double Pressure => water > 0 ? (air / (200 - water)) - 1 : 0.3;

        public void KeepPartOfAir(double part)
        {
            water = 200 - (part * (200 - water));
            air *= part;
        }

        public House Run(double hours)
        {
            for (int end = second + (int)Math.Round(3600 * hours); second < end; second++)
            {
                isRunning = !IsTripped && Pressure < (isRunning ? 3.5 : 2);
                if (second % step == 0)
                {
                    Rig.Sample(Pressure, isRunning ? Load : 0);
                }

                PumpedLitres += isRunning ? PumpFlow : 0;
                water = Math.Max(0, water + (isRunning ? PumpFlow : 0) - Tap(second) - Leak);
            }

            return this;
        }
    }
}
