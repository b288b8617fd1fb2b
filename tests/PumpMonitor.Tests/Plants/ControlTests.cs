using PumpMonitor.Simulation.Plant;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Tests.Plants;

/// <summary>Each simulated installation does what its control says. The expected figures are worked by hand from the templates.</summary>
public class ControlTests
{
    private const string BareWell = "sensors: { l: { unit: m } }\nwells: { w: { level: l } }\npumps: { p: { source: { well: w } } }";
    private const string BareTank = "sensors: { t: { unit: bara }, a: { unit: A } }\ntanks: { k: { pressure: t } }\n"
        + "pumps: { p: { current: a, destination: { tank: k } } }";

    [Fact]
    public void Floats_start_two_pumps_in_turn()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("lift-station")).Run(4800);
        var runs = plant.Runs();

        // 0.3 m of a 1.2 m well is 0.339 m³. It fills in 122 s at 10 m³/h, and empties in 61 s at 30 − 10 m³/h: 26 rounds in 4800 s.
        Assert.InRange(runs.Length, 25, 27);
        Assert.Equal(61, runs[..^1].Average(run => run.Stop - run.Start), 1.5);
        Assert.Equal(runs.Select((_, turn) => turn % 2), runs.Select(run => run.Pump));
        Assert.Equal(0.3, plant.Trace("level").Min(), 0.005);
        Assert.Equal(0.6, plant.Trace("level").Max(), 0.005);
        Assert.InRange(runs[0].Start, 5, 15);
    }

    [Fact]
    public void The_lag_pump_starts_at_its_own_float_and_both_stop_together()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("lift-station"), "- { at: 0 s, inflow: 400 % }").Run(400);
        var runs = plant.Runs();

        Assert.Equal(0.8, plant.Trace("level").Max(), 0.005);
        Assert.Equal(0.8, plant.Trace("level", from: runs[1].Start)[0], 0.005);
        Assert.InRange(runs[0].Stop, 100, 400);
        Assert.Equal(runs[0].Stop, runs[1].Stop);
    }

    [Fact]
    public void A_well_with_no_pump_running_fills_to_its_overflow_and_no_further()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("lift-station"), "- { at: 0 s, speed: 0 % }").Run(1200);

        Assert.Equal(3, plant.Trace("level")[^1], 1e-9);
    }

    // At 85 % load it is 4.2 A × √(0.4² + 0.84 × 0.85²). Dry, the load is 0.85 × 0.45 × 0.2.
    [Theory]
    [InlineData("- { at: 0 s }", 3.678)]
    [InlineData("- { at: 0 s, air: 100 % }", 1.706)]
    public void A_motors_current_has_a_magnetising_part(string scenario, double amperes)
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("lift-station"), scenario).Run(40);

        Assert.Equal(amperes, plant.Trace("p1_amps")[^1], 0.01);
        Assert.Equal(0, plant.Trace("p2_amps")[^1]);
    }

    // By Boyle's law it gives 32 gal × 52.7 × (1/54.7 − 1/74.7) = 8.25 gal. That lasts 165 s at 3 gpm, and is refilled in 55 s at 12 − 3 gpm.
    [Theory]
    [InlineData(0, 165, 55)]
    [InlineData(50, 82.5, 27.5)]
    public void A_pressure_switch_cycles_by_the_tanks_drawdown(int waterlogged, double rest, double run)
    {
        using FastPlant plant = new(Yaml.BuiltIn("house-well"), $"- {{ at: 0 s, demand: 0 %, draw: 25 %, waterlogged: {waterlogged} % }}");
        var runs = plant.Run(700).Runs();

        Assert.Equal(run, runs[1].Stop - runs[1].Start, 0.04 * run);
        Assert.Equal(rest, runs[2].Start - runs[1].Stop, 0.04 * rest);
        Assert.Equal(40, plant.Trace("pressure").Min(), 0.3);
        Assert.Equal(60, plant.Trace("pressure").Max(), 0.3);
    }

    // The supply leaves 36 m to make, and a pump has 52 n² − 12 (Q / 10 m³/h)² metres. So one gives 11.55 m³/h at full speed.
    [Theory]
    [InlineData(50, 43.85, 0)]
    [InlineData(150, 46.51, 46.51)]
    public void A_set_holds_its_pressure_with_as_many_pumps_as_it_needs(int draw, double first, double second)
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("booster-set"), $"- {{ at: 0 s, demand: 0 %, draw: {draw} % }}").Run(120);

        Assert.All(plant.Trace("outlet", from: 90), bar => Assert.Equal(5, bar, 0.01));
        Assert.Equal(first, plant.Trace("p1_hz")[^1], 0.1);
        Assert.Equal(second, plant.Trace("p2_hz")[^1], 0.1);
    }

    [Fact]
    public void A_set_stages_down_sleeps_and_wakes_with_the_other_pump()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("booster-set")).Run(640);
        var runs = plant.Runs();

        // The demand is above one pump's from about 55 s to 230 s, and nil from 460 s to 600 s.
        Assert.Equal([0, 1, 1], runs.Select(run => run.Pump));
        Assert.InRange(runs[1].Start, 50, 75);
        Assert.InRange(runs[1].Stop, 230, 290);
        Assert.InRange(runs[0].Stop, 470, 500);
        Assert.InRange(runs[2].Start, 600, 615);
        Assert.All(plant.Trace("outlet"), bar => Assert.InRange(bar, 4.3, 5.5));
    }

    [Fact]
    public void A_timer_starts_a_pump_that_primes_within_half_its_priming_time()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("pool-pump")).Run(800);
        double FlowAt(double second) => 3600 * plant.History.First(each => each.Second >= second).State.Flow;

        Assert.Equal([(0, 5, 365), (0, 425, 785)], plant.Runs());
        Assert.All([20, 440], second => Assert.InRange(FlowAt(second), 0, 4));
        Assert.All([36, 456], second => Assert.Equal(14, FlowAt(second), 0.05));
    }

    [Fact]
    public void A_fall_of_a_saturated_vessels_pressure_costs_npsh_until_the_downcomer_is_flushed()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("boiler-feed"), "- { at: 10 s, source_pressure: 95 % }").Run(60);
        double normal = plant.History[0].State.Pumps[0].NpshAvailable;
        var lowered = plant.History.Where(each => each.State.Pumps[0].NpshAvailable < normal - 0.5).ToArray();

        // The level is 4 m, less 0.07 m of friction. 5 % of 1.813 bar is 0.98 m at 946 kg/m³. The pipe's 60.3 l pass in 21.7 s at 10 m³/h.
        Assert.Equal(3.93, normal, 0.03);
        Assert.Equal(0.98, normal - lowered[0].State.Pumps[0].NpshAvailable, 0.02);
        Assert.Equal(21.7, lowered[^1].Second - lowered[0].Second, 1.0);
    }

    [Fact]
    public void A_differential_reads_the_pumps_head()
    {
        Station station = Yaml.Station("sensors: { dp: { unit: kPa } }\npumps: { p: { differential: dp, nameplate: { flow: 9 m3/h, head: 20 m } } }");
        using FastPlant plant = new FastPlant(station).Run(1);

        Assert.Equal(195.8, plant.Trace("dp")[^1], 0.5);
    }

    [Theory]
    [InlineData(BareWell)]
    [InlineData(BareTank)]
    [InlineData("sensors: { l: { range: [100 m, 105 m] } }\npumps: { p: { source: { well: w }, destination: { level: 120 m }, elevation: 100 m } }\n"
        + "wells: { w: { level: l, volumes: [{ level: 100 m, volume: 0 l }, { level: 101.2 m, volume: 300 l }, { level: 105 m, volume: 5 m3 }] } }")]
    [InlineData("sensors: { t: { unit: psig } }\ntanks: { k: { pressure: t, volume: 24 l, cut_in: 1.5 barg } }\n"
        + "pumps: { p: { destination: { tank: k }, priming_time: 20 s, nameplate: { shut_off_head: 40 m } } }")]
    [InlineData("sensors: { t: { unit: barg }, l: { unit: m } }\ntanks: { k: { pressure: t } }\nwells: { w: { level: l, area: 1 m2 } }\n"
        + "pumps: { p: { source: { well: w }, destination: { tank: k } } }")]
    [InlineData("sensors: { o: { unit: barg } }\nsets: { s: { pumps: [p], holds: 3 barg } }\npumps: { p: { discharge: { pressure: o, diameter: 50 mm } } }")]
    public void A_pump_with_no_curve_starts_delivers_and_stops(string sections)
    {
        using FastPlant plant = new FastPlant(Yaml.Station($"sampling: {{ rate: 1 Hz }}\n{sections}")).Run(3600);
        var runs = plant.Runs();

        Assert.InRange(runs.Length, 3, 15);
        Assert.InRange(runs[0].Start, 0, 60);
        Assert.All(runs[..^1], run => Assert.InRange(run.Stop - run.Start, 20, 600));
        Assert.All(plant.History, each => Assert.All(each.State.Sensors, value => Assert.True(double.IsFinite(value))));
    }

    [Theory]
    [InlineData("lift-station", new[] { Control.Inflow })]
    [InlineData("house-well", new[] { Control.LevelChange, Control.Demand, Control.Draw })]
    [InlineData("booster-set", new[] { Control.Demand, Control.Draw, Control.SourcePressure })]
    [InlineData("boiler-feed", new[] { Control.LevelChange, Control.SourcePressure })]
    public void The_page_offers_the_controls_that_an_installation_has(string template, Control[] shared)
    {
        using FastPlant plant = new(Yaml.BuiltIn(template));

        Assert.Equal(shared, plant.Plant.Manual.Dials.Where(dial => dial.Pump is null).Select(dial => dial.Control));
    }

    [Fact]
    public void The_floats_work_on_after_a_person_takes_over_a_scenario_that_held_the_level()
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn("lift-station"), "- { at: 0 s, level: 0.9 m }").Run(100);
        ManualControls manual = plant.Plant.Manual;
        Assert.Equal(0.9, plant.Trace("level")[^1], 1e-9);

        manual.Move([(manual.Dials.Single(dial => dial.Control == Control.Inflow), 0)]);

        Assert.Equal(0.3, plant.Run(100).Trace("level")[^1], 0.01);
    }

    [Theory]
    [InlineData(BareTank, "storm", "'inflow' is for a station with a well")]
    [InlineData(BareTank, "stuck-level", "is for a station with a well")]
    [InlineData(BareWell, "waterlogged", "'waterlogged' is for a station with a tank")]
    public void A_scenario_for_another_kind_of_station_is_refused(string sections, string scenario, string cause) => Assert.Contains(
        Assert.Throws<InputException>(() => Scenario.Load(scenario, Yaml.Station(sections))).Problems,
        problem => problem.ToString().Contains(cause));
}
