using PumpMonitor.Engine.Totals;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Stations.Tanks;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>All that watches one pressure tank.</summary>
/// <param name="Runs">Null when nothing tells when its pump runs.</param>
/// <param name="Pauses">From the shortest pause to the longest.</param>
internal sealed record TankWatch(TankBalance Balance, TankRuns? Runs, PauseWatch[] Pauses);

/// <summary>What a pressure tank's pressure tells.</summary>
public static class TankValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Use { get; } = Group.Add(new("estimated_use_m3_h", ValueUnit.CubicMetresPerHour)
    {
        Label = "estimated use",
        Help = "What is drawn from it, by the fall of its pressure and its pump's flow",
        Parts = [PartKind.Tank],
        Metric = "estimated_use_cubic_meters_per_second",
        Tiles = [new(PartKind.Tank, Rank: 2)],
        Trend = new("Flow", "Use"),
    });

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (StationTank tank in model.Station.Tanks)
        {
            TankBalance balance = new(model, tank);
            TankRuns? runs = balance.CanTellPumping ? new TankRuns(model.Station, balance) : null;
            PauseWatch[] pauses =
            [
                new(balance, pause: TimeSpan.FromMinutes(8), limit: TimeSpan.FromHours(6), mustBeSeenFirst: false),
                new(balance, pause: TimeSpan.FromMinutes(30), limit: TimeSpan.FromHours(26), mustBeSeenFirst: true),
            ];
            model.AddTracker(tank.Name, "usual_tank", balance);
            model.AddTracker(tank.Name, "short_pause", pauses[0]);
            model.AddTracker(tank.Name, "long_pause", pauses[1]);
            model.Tanks.Add(tank.Name, new TankWatch(balance, runs, pauses));
            model.Publish(tank.Name, MeasuredValues.GaugePressure, balance.PressureSignal);
            if (runs is null)
            {
                model.Add(new Omission(tank.Name, "its use, and the alarms on its pump", "a pump that names it, with a 'current' or an 'electrical_power'"));
                continue;
            }

            model.AddTracker(tank.Name, "fillings", runs);
            AddEstimates(model, balance, runs);
        }
    }

    private static void AddEstimates(StationModelBuilder model, TankBalance balance, TankRuns runs)
    {
        TankEstimates? estimates = balance.Tank.Volume is null ? null : new TankEstimates(model, balance, runs);
        foreach (var (i, pump) in balance.Pumps.Index())
        {
            model.AddOrReplace(model.ModelOf(pump.Settings) with { Tank = balance, FlowIntoTank = estimates?.Flows[i] });
        }

        if (estimates is null)
        {
            model.Add(new Omission(balance.Part, "its use and its pump's flow", "a 'volume'"));
            return;
        }

        model.AddTracker(balance.Part, "estimates", estimates);
        model.Publish(balance.Part, Use, estimates.Use.Value);
        var accuracy = new Accuracy(Fixed: 0, OfReading: TankBalance.Tolerance);
        model.Publish(balance.Part, TotalValues.EstimatedVolume, new CountedVolume(estimates.PumpedInSample, accuracy) { CountsInArrears = true });
    }
}
