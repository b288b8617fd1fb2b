using PumpMonitor.Engine.Physics;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Engine.Baselines;

/// <summary>What was learned of one pump or pipe.</summary>
/// <param name="WhyNone">What most often kept it from being learned; null when it has points.</param>
public sealed record LearnedBaseline(string Part, IReadOnlyList<BaselinePoint> Points, string? WhyNone);

/// <summary>Gathers the steady running of a station into a few points for each pump and measured pipe. Its size does not grow with the time watched.</summary>
public sealed class BaselineLearner
{
    /// <summary>The least steady running that makes a point.</summary>
    public static readonly TimeSpan MinDuration = TimeSpan.FromSeconds(30);

    private const int MaxDuties = 500, MaxPoints = Baseline.MaxPointsOfOnePart / 2;

    private readonly StationEngine engine;
    private readonly Pupil[] pupils;
    private DateTimeOffset time;

    public BaselineLearner(Station station, TimeSpan nominalStep, TimeSpan neverAGap = default)
    {
        engine = new StationEngine(station, nominalStep, neverAGap: neverAGap);
        pupils = [.. engine.Model.Agenda.Subjects.Where(subject => subject.Comparisons.Count > 0 || subject.Margin is not null)
            .Select(subject => new Pupil(engine.Model, subject))];
        engine.Examiner.OnBlock = (block, duration) => Array.ForEach(pupils, pupil => pupil.Add(block, duration, time));
    }

    /// <summary>The pumps and pipes that a baseline would serve.</summary>
    public IEnumerable<string> Parts => pupils.Select(pupil => pupil.Subject.Part);

    public IEnumerable<LearnedBaseline> Results => pupils.Select(pupil => pupil.Lesson());

    public void Sample(TimeSpan elapsed, DateTimeOffset now, ReadOnlySpan<Reading> readings)
    {
        time = now;
        engine.Sample(elapsed, now, readings);
    }

    private sealed record Duty(double[] Anchor, long Running, DateTimeOffset From, double[] Sums, double[] Seconds)
    {
        public TimeSpan Duration { get; set; }
    }

    private sealed class Pupil(StationModel model, Subject subject)
    {
        private readonly List<Duty> duties = [];
        private readonly Dictionary<string, TimeSpan> hindrances = [];
        private readonly Sensor[] sensors =
            [.. model.Graph.Behind([.. subject.Inputs]).Select(signal => model.Station.Sensors.ElementAtOrDefault(signal.Index))
                .OfType<Sensor>().OrderBy(sensor => sensor.Index)];

        public Subject Subject => subject;

        public void Add(Reading[] block, TimeSpan duration, DateTimeOffset time)
        {
            // A fallback's guess must not become the reference.
            Reading fit = Reading.Worst([block[subject.Sound.Index], block[subject.Steadiness.Gate.Index]]);
            fit = fit.IsUsable ? Reading.Worst([.. sensors.Where(sensor => sensor.Fallback is not null).Select(sensor => block[sensor.Index])]) : fit;
            if (!fit.IsUsable)
            {
                hindrances[fit.Reason!] = hindrances.GetValueOrDefault(fit.Reason!) + duration;
                return;
            }

            Duty? duty = duties.Find(each => each.Running == subject.Steadiness.States && subject.Steadiness.IsSameDuty(block, each.Anchor));
            if (duty is null)
            {
                duty = new Duty(subject.Steadiness.DutyOf(block), subject.Steadiness.States, time, new double[sensors.Length], new double[sensors.Length]);
                duties.RemoveAll(duties.Count < MaxDuties ? _ => false : duties.MinBy(each => each.Duration)!.Equals);
                duties.Add(duty);
            }

            duty.Duration += duration;
            foreach (var (i, sensor) in sensors.Index().Where(each => block[each.Item.Index].IsUsable))
            {
                duty.Sums[i] += duration.TotalSeconds * block[sensor.Index].Value;
                duty.Seconds[i] += duration.TotalSeconds;
            }
        }

        public LearnedBaseline Lesson()
        {
            BaselinePoint[] points =
                [.. duties.Where(duty => duty.Duration >= MinDuration).OrderByDescending(duty => duty.Duration).Take(MaxPoints).Select(PointOf)];
            string? why = points.Length > 0 ? null
                : duties.Count > 0 || hindrances.Count == 0 ? $"{subject.Part} did not hold one duty for {MinDuration.TotalSeconds} s"
                : hindrances.MaxBy(hindrance => hindrance.Value).Key;
            return new LearnedBaseline(subject.Part, points, why);
        }

        private BaselinePoint PointOf(Duty duty) => new(duty.From, duty.Duration, sensors.Index().Where(each => duty.Seconds[each.Index] > 0).ToDictionary(
            each => each.Item.Name,
            each => new Quantity(each.Item.Unit.FromSi(MeanOf(each.Item, duty.Sums[each.Index] / duty.Seconds[each.Index])), each.Item.Unit)));

        private static double MeanOf(Sensor sensor, double mean) => sensor.Measurand == Measurand.Contact ? Math.Round(mean) : mean;
    }
}
