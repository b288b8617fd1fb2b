using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Logs.Output;

/// <summary>One frame on each row: the time, every value, the alarms, what is not good and why, then every uncertainty.</summary>
public sealed class CsvWriter(Stream output) : IFrameWriter
{
    private readonly StreamWriter text = CsvText.NewWriter(output);
    private Field[]? withUncertainty;

    public void Write(Frame frame)
    {
        IReadOnlyList<Field> fields = frame.Layout.Fields;
        if (withUncertainty is null)
        {
            withUncertainty = [.. fields.Where(field => !field.Definition.IsFlag && !field.Definition.IsExact)];
            WriteRow(["time", .. fields.Select(field => CsvText.Of(Name(field))), "alarms", "quality",
                .. withUncertainty.Select(field => CsvText.Of($"{Name(field)}.uncertainty"))]);
        }

        IEnumerable<string> doubts = fields
            .Where(field => frame[field].Status is Status.Uncertain or Status.Bad)
            .Select(field => $"{Name(field)} {FrameJson.Word(frame[field].Status)} ({frame[field].Reason})")
            .Concat(frame.Time.IsSynchronised ? [] : ["time uncertain (the clock is not synchronised)"]);
        WriteRow(
        [
            FrameJson.Timestamp(frame.Time.Utc),
            .. fields.Select(field => CsvText.Of(frame[field].Value, FrameJson.NumberFormat(field.Definition))),
            CsvText.Of(string.Join(' ', frame.Alarms)),
            CsvText.Of(string.Join(" | ", doubts)),
            .. withUncertainty.Select(field => CsvText.Of(frame.Uncertainties[field.Index], FrameJson.UncertaintyFormat)),
        ]);
    }

    public void Dispose() => text.Dispose();

    private static string Name(Field field) => $"{field.Part}.{field.Definition.Key}";

    private void WriteRow(string[] cells) => text.WriteLine(string.Join(',', cells));
}
