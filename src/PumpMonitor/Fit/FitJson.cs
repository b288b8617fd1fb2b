using System.Text.Json;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.CurveFit;

namespace PumpMonitor.Fit;

/// <summary>A fit for programs.</summary>
internal static class FitJson
{
    private const int Version = 1;

    public static byte[] Of(StationFit fit) => FrameJson.Bytes(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteStartObject("pumps");
        foreach (PumpFit pump in fit.Fitted)
        {
            Write(json, pump);
        }

        json.WriteEndObject();
        json.WriteStartObject("not_fitted");
        foreach (UnfittedPump pump in fit.Unfitted)
        {
            json.WriteString(pump.Pump, pump.Reason);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    });

    private static void Write(Utf8JsonWriter json, PumpFit pump)
    {
        json.WriteStartObject(pump.Pump);
        json.WriteNumber("flow_factor", pump.FlowFactor);
        FrameJson.WriteNumber(json, "tolerance_pct", 100 * pump.Tolerance, "F0");
        json.WriteString("by", pump.Source);
        json.WriteNumber("rows", pump.Rows);
        json.WriteNumber("outliers", pump.Outliers);
        FrameJson.WriteNumber(json, "error_before_pct", 100 * pump.ErrorBefore, "F1");
        FrameJson.WriteNumber(json, "error_pct", 100 * pump.Error, "F1");
        FrameJson.WriteNumber(json, "error_95_pct", 100 * pump.Error95, "F1");
        Write(json, "taken_from", pump.TakenFrom);
        Write(json, "notes", pump.Notes);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}
