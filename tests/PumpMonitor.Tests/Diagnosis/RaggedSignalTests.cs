using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

/// <summary>Faults that come and go, or last only as long as a short run.</summary>
public class RaggedSignalTests
{
    private static readonly double[] Dry = [0, 0, 50, 0, 5, 0.4];
    private static readonly double[] Blocked = [0, 0, 50, 0, 400, 2];

    // Each run is dry for 7 s after its first sample. Three outweigh two start-ups, so the delay runs from second 215, in the fourth.
    [Fact]
    public void Short_dry_runs_add_up()
    {
        Rig rig = new Rig(Gauged.Sections).Hold(10, Gauged.Stopped);
        for (int run = 0; run < 4; run++)
        {
            rig.Hold(8, Dry).Hold(60, Gauged.Stopped);
        }

        Assert.Equal([(220, true), (223, false)], rig.ChangesOf("p/dry_run"));
        Assert.Empty(rig.ChangesOf("p/dead_head"));
    }

    // Seconds 10 to 12 of each run are past the start-up. The first run gives 2 s of the delay, and the second the other 3 s.
    [Fact]
    public void Dry_runs_that_just_outlast_the_start_up_share_one_delay() =>
        Assert.Equal((85, true), new Rig(Gauged.Sections).Hold(13, Dry).Hold(60, Gauged.Stopped).Hold(13, Dry).ChangesOf("p/dry_run").Single());

    [Fact]
    public void A_sound_run_wipes_out_the_dry_ones_before_it()
    {
        Rig rig = new(Gauged.Sections);
        for (int round = 0; round < 5; round++)
        {
            rig.Hold(8, Dry).Hold(300, Gauged.Stopped).Hold(8, Dry).Hold(300, Gauged.Stopped).Hold(8, Gauged.Sound).Hold(300, Gauged.Stopped);
        }

        Assert.Empty(rig.ChangesOf("p/dry_run"));
    }

    [Theory]
    [InlineData(5, 10)]
    [InlineData(15, 20)]
    [InlineData(25, 120)]
    public void A_sound_pump_that_starts_and_stops_against_a_closed_valve_never_adds_up(int closedSeconds, int openSeconds)
    {
        Rig rig = new(Gauged.Sections);
        for (int run = 0; run < 20; run++)
        {
            rig.Hold(closedSeconds, Blocked).Hold(openSeconds, Gauged.Sound).Hold(closedSeconds, Blocked).Hold(300, Gauged.Stopped);
        }

        Assert.Empty(rig.ChangesOf("p/dead_head"));
        Assert.Empty(rig.ChangesOf("p/dry_run"));
    }

    [Theory]
    [InlineData(1, 1, "p/dry_run")]
    [InlineData(2, 4, "p/dry_run")]
    [InlineData(4, 12, "p/dry_run")]
    [InlineData(10, 25, "p/dry_run")]
    [InlineData(1, 20, "p/dead_head")]
    public void No_flow_with_a_wavering_head_raises_exactly_one_alarm(int lowSeconds, int highSeconds, string expected)
    {
        Rig rig = new Rig(Gauged.Sections.Replace("shaft_power: shaft", "")).Hold(20, Gauged.Sound);
        while (rig.Now.TotalSeconds < 600)
        {
            rig.Hold(lowSeconds, 0, 0, 50, 0, 250, 0).Hold(highSeconds, 0, 0, 50, 0, 350, 0);
        }

        var (second, isActive) = Assert.Single(rig.ChangesOf("p/dry_run").Concat(rig.ChangesOf("p/dead_head")));
        Assert.True(isActive && rig.Alarm(expected).IsActive);
        Assert.InRange(second, 25, 50);
    }

    // The count after seconds 20 to 27 is 0, 1, 0.5, 1.5, 2.5, 2, 3.
    [Fact]
    public void Cavitation_that_lets_up_for_one_second_in_three_raises_once()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, 0, 10, 50);
        for (int surge = 0; surge < 30; surge++)
        {
            rig.Hold(2, -8, 10, 50).Hold(1, 0, 10, 50);
        }

        Assert.Equal([(26, true)], rig.ChangesOf("p/cavitation"));
    }

    [Fact]
    public void One_sample_that_says_stopped_does_not_clear_an_alarm() => Assert.Equal(
        [(15, true), (62, false)],
        new Rig(Gauged.Sections).Hold(30, Dry).Sample(0, 0, 0, 0, 5, 0.4).Hold(30, Dry).Hold(5, Gauged.Stopped).ChangesOf("p/dry_run"));

    [Fact]
    public void Lone_samples_that_say_running_are_neither_dry_runs_nor_starts()
    {
        Rig rig = new(Gauged.Sections);
        for (int glitch = 0; glitch < 100; glitch++)
        {
            rig.Hold(30, Gauged.Stopped).Sample(0, 0, 50, 0, 0, 0);
        }

        Assert.DoesNotContain(rig.AlarmEvents, each => each.State.IsActive);
        Assert.Equal(0, rig.Frame(Gauged.Stopped).Number("p", TotalValues.Starts));
    }

    [Fact]
    public void A_wild_sample_every_four_seconds_raises_nothing()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, 0, 10, 50);
        for (int glitch = 0; glitch < 100; glitch++)
        {
            rig.Hold(1, -8, 0, 50).Hold(3, 0, 10, 50);
        }

        Assert.DoesNotContain(rig.AlarmEvents, each => each.State.IsActive);
    }
}
