using System.Text.Json;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Sensors.Calibration;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Service;

/// <summary>The service's side of what <see cref="RunningService"/> asks.</summary>
internal sealed partial class ServiceRequests(Target target, LiveStation live, ILogger logger)
{
    public const string ListAlarms = "list_alarms", ReadSamples = "read_samples", LoadCalibration = "load_calibration", LoadBaseline = "load_baseline";

    private string? baselineFailure;

    /// <summary>Takes up what was stored at commissioning: the calibration and the baseline.</summary>
    public void LoadCommissioning()
    {
        ReadBaseline();
        ReadCalibration();
    }

    public byte[] Answer(JsonElement request)
    {
        try
        {
            return request.GetProperty("action").GetString() switch
            {
                ListAlarms => FrameJson.Bytes(WriteAlarms),
                ReadSamples => FrameJson.Bytes(WriteSamples),
                LoadCalibration => Reload(ReadCalibration, () => live.Corrections?.Failure, "calibration"),
                LoadBaseline => Reload(ReadBaseline, () => baselineFailure, "baseline"),
                _ => AlarmCommand.Reply(
                    AlarmCommand.Read(request) is var command && command.HasValue ? live.Execute(command.Value) : Result.None<string>(command.Reason)),
            };
        }
        catch (Exception wrong) when (wrong is InputException or InvalidOperationException or KeyNotFoundException)
        {
            return AlarmCommand.Reply(Result.None<string>(wrong.Message));
        }
    }

    private void ReadCalibration()
    {
        live.Corrections = new Corrections(target.Station, target.Folder.Path);
        foreach (string warning in live.Corrections.Warnings)
        {
            LogWarning(warning);
        }

        live.Faults.DataLoss.Set("calibration", live.Corrections.Failure);
    }

    private void ReadBaseline()
    {
        try
        {
            baselineFailure = null;
            var (misfits, without) = live.Use(BaselineFile.In(target.Folder.Path));
            foreach (string misfit in misfits)
            {
                LogWarning(misfit);
            }

            if (without.Length > 0 && Words.List(without, "and") is var parts)
            {
                LogNoBaseline(parts);
            }
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            baselineFailure = $"Wear, blockages and bursts are not watched, since {BaselineFile.Name} cannot be read. "
                + $"Mend or remove it, and restart. {failure.Message}";
            LogWarning(baselineFailure);
        }

        live.Faults.DataLoss.Set("baseline", baselineFailure);
    }

    private byte[] Reload(Action read, Func<string?> failed, string what)
    {
        read();
        if (failed() is { } failure)
        {
            return AlarmCommand.Reply(Result.None<string>(failure));
        }

        LogReloaded(what);
        return AlarmCommand.Reply("The running service applies it now.");
    }

    private void WriteAlarms(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (AlarmState alarm in live.Alarms)
        {
            json.WritePropertyName(alarm.Id);
            AlarmJson.WriteState(json, alarm, run: null);
        }

        json.WriteEndObject();
    }

    private void WriteSamples(Utf8JsonWriter json)
    {
        var (count, samples) = live.Uncorrected;
        json.WriteStartObject();
        json.WriteNumber("count", count);
        json.WriteStartObject("sensors");
        foreach (var (sensor, sample) in target.Station.Sensors.Zip(samples))
        {
            json.WriteStartObject(sensor.Name);
            json.WriteString("wiring", Correction.WiringOf(sensor));
            FrameJson.WriteNumber(json, "si", sample.Reading.Value, "R");
            json.WriteNumber("status", (int)sample.Reading.Status);
            json.WriteString("reason", sample.Reading.Reason);
            FrameJson.WriteNumber(json, "raw", sample.Raw, "R");
            json.WriteString("raw_unit", sample.RawUnit ?? "");
            json.WriteString("remedy", sample.Remedy);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(LogLevel.Information, "A new {What} applies from now.")]
    private partial void LogReloaded(string what);

    [LoggerMessage(LogLevel.Information, "Wear, blockages and bursts are not watched for {Parts} until 'pumpmonitor baseline' has learned sound running.")]
    private partial void LogNoBaseline(string parts);
}
