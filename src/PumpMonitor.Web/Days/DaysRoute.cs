using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Logs.Output;
using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;
using PumpMonitor.Web.Api;
using PumpMonitor.Web.History;
using PumpMonitor.Web.Live;

namespace PumpMonitor.Web.Days;

/// <summary>Today so far, past days and the usual day, as JSON; or the days as CSV.</summary>
internal sealed class DaysRoute(LiveBoard board)
{
    private const int DefaultDays = 31;
    private const int MaxDays = 400;

    private static readonly string[] Parameters = ["days", "to", "format"];

    private readonly RequestLimiter limiter = new(maxInLine: 8);

    private IDays Days => board.Served.Live.Days;

    public async Task ServeAsync(HttpContext context)
    {
        IQueryCollection query = context.Request.Query;
        if (query.Keys.FirstOrDefault(key => !Parameters.Contains(key)) is { } unknown)
        {
            throw HistoryQuery.Wrong($"There is no parameter {Words.Quote(unknown)}. {Words.Suggest(unknown, Parameters)}");
        }

        DateOnly today = Days.Today;
        DateOnly? to = EndIn(query);
        DateOnly first = (to ?? today).AddDays(-CountIn(query));
        switch (query.TryGetValue("format", out var format) ? format.ToString() : "json")
        {
            case "json":
                await context.SendAsync(await limiter.TakeAsync(() => Json(first, (to ?? today).AddDays(-1), today), context.RequestAborted));
                break;
            case "csv":
                byte[] csv = await limiter.TakeAsync(() => Csv(first, to?.AddDays(-1) ?? today), context.RequestAborted);
                string simulated = board.Served.Simulation is null ? "" : "-simulated";
                context.Response.Headers.ContentDisposition = $"attachment; filename=\"{board.Station.Id}{simulated}-days-{LocalDay.Format(to ?? today)}.csv\"";
                await context.SendAsync(csv, "text/csv; charset=utf-8");
                break;
            default:
                throw HistoryQuery.Wrong("'format' must be json or csv.");
        }
    }

    private static int CountIn(IQueryCollection query)
    {
        if (!query.TryGetValue("days", out var text))
        {
            return DefaultDays;
        }

        return int.TryParse(text.ToString(), CultureInfo.InvariantCulture, out int count) && count is >= 0 and <= MaxDays
            ? count
            : throw HistoryQuery.Wrong($"'days' must be a whole number from 0 to {MaxDays}. For more, use 'to' or 'pumpmonitor export'.");
    }

    private static DateOnly? EndIn(IQueryCollection query)
    {
        if (!query.TryGetValue("to", out var text))
        {
            return null;
        }

        return LocalDay.ParseDate(text.ToString()) is { Year: >= 1970 } date
            ? date
            : throw HistoryQuery.Wrong($"'to': {Words.Quote(text.ToString())} is not a date. Write one such as 2026-03-01.");
    }

    private static void WriteDay(Utf8JsonWriter json, DayReport day)
    {
        json.WriteStartObject();
        DayJson.WriteKeys(json, day);
        json.WriteEndObject();
    }

    private byte[] Csv(DateOnly first, DateOnly last)
    {
        DayList list = Days.Between(first, last);
        if (list.LacksStored)
        {
            throw new RefusedException(StatusCodes.Status503ServiceUnavailable, "The stored days cannot be read.");
        }

        using MemoryStream csv = new();
        DaysCsv.Write(list.Days, csv);
        return csv.ToArray();
    }

    private byte[] Json(DateOnly first, DateOnly last, DateOnly todaysDate)
    {
        DayList past = Days.Between(first, last);
        DayReport today = Days.ReportOf(todaysDate);
        UsualDay usual = UsualDay.Of(Days.Between(todaysDate.AddDays(-UsualDay.DaysLookedBack), todaysDate.AddDays(-1)).Days);
        return Replies.Object(json =>
        {
            json.WriteString("time_zone", board.Station.DayZone.Id);
            json.WriteString("incomplete", past.LacksStored ? "The stored days cannot be read." : null);
            WriteDefinitions(json, [.. today.Figures, .. past.Days.Reverse().SelectMany(day => day.Figures), .. usual.Figures]);
            json.WritePropertyName("today");
            WriteDay(json, today);
            json.WriteStartObject("usual");
            json.WriteNumber("days", usual.DayCount);
            DayJson.WriteValues(json, usual.Figures);
            json.WriteEndObject();
            json.WriteStartArray("days");
            foreach (DayReport day in past.Days)
            {
                WriteDay(json, day);
            }

            json.WriteEndArray();
        });
    }

    private void WriteDefinitions(Utf8JsonWriter json, IEnumerable<DayFigure> figures)
    {
        json.WriteStartObject("keys");
        foreach (ValueDefinition value in figures.Select(figure => figure.Definition).Distinct())
        {
            DisplayUnit us = DisplayUnits.Us(board.Station.Fluid.IsGas).Of(value.ValueUnit);
            json.WriteStartObject(value.Key);
            json.WriteString("label", value.Title);
            json.WriteString("unit", value.Unit);
            json.WriteBoolean("total", value.IsTotal);
            json.WriteBoolean("main", value.Prominence != Prominence.Disabled);
            json.WriteString("us_unit", us.Symbol);
            FrameJson.WriteNumber(json, "us_scale", us.Scale, "G12");
            FrameJson.WriteNumber(json, "us_offset", us.Offset, "G12");
            json.WriteNumber("decimals", value.Decimals);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
