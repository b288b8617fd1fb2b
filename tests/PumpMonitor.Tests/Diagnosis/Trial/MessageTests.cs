using System.Text.RegularExpressions;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Tests.Diagnosis.Trial;

public partial class MessageTests
{
    [Theory]
    [MemberData(nameof(FailedSensorTests.Kinds), MemberType = typeof(FailedSensorTests))]
    public void No_message_has_a_hole_or_a_raw_key_whatever_fails(Fitted fitted)
    {
        HashSet<string> messages = [];
        foreach (int seed in Enumerable.Range(4000 * (int)fitted, 2))
        {
            Dice dice = new(seed);
            TrialRun run = new(RandomStation.Draw(dice, fitted), dice);
            Baseline baseline = run.Learn();
            foreach (Fault fault in Fault.Steady.Concat(Fault.Ragged).Where(fault => fitted.HasFlag(Fitted.OwnMeters) || fault.Expected != "flow_mismatch"))
            {
                Observer observer = new(run, run.Station.Paper);
                observer.Engine.Use(baseline);
                Suffer(fault, run, dice, observer);
                IEnumerable<AlarmState> states = observer.Events.Select(each => each.State);
                messages.UnionWith(states.SelectMany(state => new[] { state.Message, state.UsMessage.ToString() }));
            }
        }

        string[] flawed = [.. messages.Where(message => Flaw().IsMatch(PartName().Replace(message, "part")))];
        Assert.True(flawed.Length == 0, string.Join('\n', flawed.Take(20)));
        Assert.True(messages.Count > 100);
    }

    [Theory]
    [InlineData("")]
    [InlineData("p runs with little or no flow: . Stop it.")]
    [InlineData("It is blind ().")]
    [InlineData("It delivers NaN gpm.")]
    [InlineData("It delivers ∞ gpm.")]
    [InlineData("It delivers  gpm.")]
    [InlineData("Its head_m is low.")]
    [InlineData("p: running is true.")]
    [InlineData("It has no end")]
    public void A_flaw_is_noticed(string message) => Assert.Matches(Flaw(), message);

    [GeneratedRegex(@"^$|^ |  | [.,:;)]( |$)|\( |\(\)|[:,]\.|\.\.|[^.]$|NaN|Infinity|∞|[a-z]_[a-z]|\bis (true|false)\b|[{}]")]
    private static partial Regex Flaw();

    [GeneratedRegex(@"\bp\d_[a-z]+")]
    private static partial Regex PartName();

    // Sensors die and recover before, during and after the fault, while the pumps start and stop.
    private static void Suffer(Fault fault, TrialRun run, Dice dice, Observer observer)
    {
        void HoldWithOtherSensorsDead(double longest)
        {
            double chance = dice.Pick([0, 0.15, 0.15, 0.5, 1]);
            run.Dead.Clear();
            run.Dead.UnionWith(run.Station.Paper.Sensors.Where(_ => dice.Chance(chance)).Select(sensor => sensor.Name));
            run.Hold(dice.Between(12, longest), observer.Listen);
            observer.Engine.TakeFrame();
        }

        run.Restart(day: 1);
        run.Glitches = dice;
        run.DriveAtRandom(needsFirstPump: true);
        HoldWithOtherSensorsDead(longest: 60);
        fault.Inject(run, dice);
        HoldWithOtherSensorsDead(longest: 400);
        HoldWithOtherSensorsDead(longest: 90);
        run.Drive(0, dice.Pick([0, 0.2, 0.5, 1]));
        HoldWithOtherSensorsDead(longest: 60);
        run.Drive(0, 1);
        HoldWithOtherSensorsDead(longest: 60);
    }
}
