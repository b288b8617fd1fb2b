using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Monitoring;

/// <summary>The order in which the subjects add their formulas to a station. Each may use what those before it have added.</summary>
internal static class StationFormulas
{
    /// <param name="alarms">Gives the limit that a pump's NPSH headroom is measured to.</param>
    public static StationModel AddTo(StationModelBuilder model, AlarmSettings alarms)
    {
        Station station = model.Station;
        foreach (StationMeter meter in station.Meters)
        {
            MeterValues.AddTo(model, meter);
        }

        PumpStateSignals.AddTo(model);
        CyclingValues.AddTo(model);
        UsualValues.AddTo(model);
        WellValues.AddTo(model);
        TankValues.AddTo(model);
        PumpFlows.AddTo(model);
        SaturatedSource.AddTo(model);
        foreach (StationPipe pipe in station.Pipes)
        {
            PipeValues.AddTo(model, pipe);
        }

        PumpHeads.AddTo(model);
        PredictedDutyValues.AddTo(model);
        foreach (PumpModel pump in model.Pumps)
        {
            AddPumpValues(model, pump, alarms);
        }

        foreach (StationPipe pipe in station.Pipes)
        {
            BaselineValues.AddTo(model, pipe);
        }

        SetValues.AddTo(model);
        return model.Build();
    }

    private static void AddPumpValues(StationModelBuilder model, PumpModel pump, AlarmSettings alarms)
    {
        RunningValues.AddTo(model, pump);
        DutyValues.AddTo(model, pump);
        NpshLimit limit = CavitationAlarms.RiskLimitOf(alarms, pump.Name);
        NpshValues.AddTo(model, pump, limit);
        EstimateValues.AddTo(model, pump);
        EfficiencyValues.AddTo(model, pump);
        MarginLoss? marginLoss = MarginLossValues.AddTo(model, pump);
        HeadroomValues.AddTo(model, pump, limit);
        BaselineValues.AddTo(model, pump, marginLoss);
        TotalValues.AddTo(model, pump);
        EnergyValues.AddTo(model, pump);
        MissingInputs.AddTo(model, pump);
    }
}
