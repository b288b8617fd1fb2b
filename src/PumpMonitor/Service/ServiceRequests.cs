using System.Text.Json;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;
using PumpMonitor.Sensors.Calibration;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;
using PumpMonitor.Totals;

namespace PumpMonitor.Service;

/// <summary>The service's side of what <see cref="RunningService"/> asks.</summary>
internal sealed partial class ServiceRequests(Target target, LiveStation live, ILogger<ServiceRequests> logger)
{
    public const string ListAlarms = "list_alarms";
    public const string ReadSamples = "read_samples";
    public const string LoadCalibration = "load_calibration";
    public const string LoadBaseline = "load_baseline";
    public const string Relearn = "relearn";

    /// <summary>Takes up what was stored at commissioning: the calibration, the baseline, and requests to learn afresh.</summary>
    public void LoadCommissioning()
    {
        ReadBaseline();
        ReadRelearnRequests();
        ReadCalibration();
    }

    public async Task<byte[]> AnswerAsync(JsonElement request)
    {
        try
        {
            if (TotalsRequest.Read(request) is { } edit)
            {
                return AlarmCommand.Reply(await live.EditTotalsAsync(edit));
            }

            return request.GetProperty("action").GetString() switch
            {
                ListAlarms => FrameJson.Bytes(WriteAlarms),
                ReadSamples => FrameJson.Bytes(WriteSamples),
                LoadCalibration => ReplyToLoad("calibration", ReadCalibration()),
                LoadBaseline => ReplyToLoad("baseline", ReadBaseline()),
                Relearn => ReplyToLoad("start of learning what is usual", ReadRelearnRequests()),
                _ => Execute(AlarmCommand.Read(request)),
            };
        }
        catch (Exception wrong) when (wrong is InputException or InvalidOperationException or KeyNotFoundException)
        {
            return AlarmCommand.Reply(Result.None<string>(wrong.Message));
        }
    }

    private byte[] Execute(Result<AlarmCommand> command) =>
        AlarmCommand.Reply(command.HasValue ? live.Execute(command.Value) : Result.None<string>(command.Reason));

    /// <returns>Why the file cannot be read; null if it can.</returns>
    private string? ReadCalibration()
    {
        Corrections corrections = new(target.Station, target.Folder.Path);
        live.Use(corrections);
        foreach (string warning in corrections.Warnings)
        {
            LogWarning(warning);
        }

        live.Faults.DataLoss.Set("calibration_unreadable", corrections.Failure);
        return corrections.Failure;
    }

    /// <inheritdoc cref="ReadCalibration"/>
    private string? ReadBaseline()
    {
        string? failure = null;
        try
        {
            UseBaseline(BaselineFile.In(target.Folder.Path));
        }
        catch (Exception unreadable) when (unreadable is InputException or IOException or UnauthorizedAccessException)
        {
            failure = $"The stored baseline is not used, since {BaselineFile.Name} cannot be read. "
                + $"Fix or remove it, and restart. {unreadable.Message}";
            LogWarning(failure);
        }

        live.Faults.DataLoss.Set("baseline_unreadable", failure);
        return failure;
    }

    /// <inheritdoc cref="ReadCalibration"/>
    private string? ReadRelearnRequests()
    {
        string? failure = null;
        try
        {
            live.Relearn(RelearnFile.In(target.Folder.Path));
        }
        catch (Exception unreadable) when (unreadable is InputException or IOException or UnauthorizedAccessException)
        {
            failure = $"What was learned as usual is kept, since {RelearnFile.Name} cannot be read. Remove it, and restart. {unreadable.Message}";
            LogWarning(failure);
        }

        live.Faults.DataLoss.Set("relearn_unreadable", failure);
        return failure;
    }

    private void UseBaseline(Baseline baseline)
    {
        (IReadOnlyList<string> warnings, string[] partsWithout) = live.Use(baseline);
        foreach (string warning in warnings)
        {
            LogWarning(warning);
        }

        if (partsWithout.Length > 0)
        {
            string parts = Words.List(partsWithout, "and");
            LogNoBaseline(parts);
        }
    }

    private byte[] ReplyToLoad(string what, string? failure)
    {
        if (failure is not null)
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
            json.WriteBoolean("pending", sample.IsPending);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(LogLevel.Information, "A new {What} applies from now.")]
    private partial void LogReloaded(string what);

    [LoggerMessage(LogLevel.Information, "The extra loss of {Parts} is not known until 'pumpmonitor baseline' has learned sound running.")]
    private partial void LogNoBaseline(string parts);
}
