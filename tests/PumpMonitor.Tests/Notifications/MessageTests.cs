using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;

namespace PumpMonitor.Tests.Notifications;

/// <summary>What a pump's owner is told, and when.</summary>
public sealed class MessageTests : IDisposable
{
    private const string Hot = "Critical: Motor bearing: hot (Mill Lane)";
    private const string HotCleared = "Cleared: Motor bearing: hot (Mill Lane)";
    private const string NoFlow = "Critical: Duty pump runs with no flow (Mill Lane)";
    private const string NoFlowCleared = "Cleared: Duty pump runs with no flow (Mill Lane)";

    private static readonly Delivery Outage = new(DeliveryStatus.Failed, "No network.");

    private readonly Folder folder = new();
    private readonly Inbox inbox = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task One_cause_gives_one_message_for_its_leader_and_one_when_it_clears()
    {
        using NotifyRig rig = new(folder, inbox);
        await rig.RunAsync(5);
        rig.Flow = 0;
        await rig.RunAsync(20);
        Assert.Equal("p1/dead_head", rig.Alarm("p1/low_flow").Cause);
        rig.Flow = 30;
        await rig.RunAsync(20);

        Assert.Equal([NoFlow, NoFlowCleared], inbox.Titles);
        Assert.Equal([Urgency.Critical, Urgency.Information], inbox.Messages.Select(message => message.Urgency));
        Assert.StartsWith("Duty pump runs with no flow", inbox.Messages[0].Text);
        Assert.Contains("\nStop it before it overheats", inbox.Messages[0].Text);
        Assert.EndsWith("From the same cause: Duty pump has too little flow.\nSince Mon 2 Mar, 08:05 UTC.", inbox.Messages[0].Text);
        Assert.EndsWith("From Mon 2 Mar, 08:05 UTC until Mon 2 Mar, 08:25 UTC.", inbox.Messages[1].Text);
    }

    [Theory]
    [InlineData("", " m³/h.", "Mon 2 Mar, 08:00 UTC.")]
    [InlineData("units: us, time_zone: \"-09:00\"", " gpm.", "Sun 1 Mar, 23:00.")]
    public async Task A_message_is_in_the_units_and_the_time_zone_of_the_station(string identity, string unit, string time)
    {
        using NotifyRig rig = new(folder, inbox, identity: identity) { Flow = 0 };
        await rig.RunAsync(1);

        Assert.Contains(unit, Assert.Single(inbox.Messages).Text);
        Assert.EndsWith(time, inbox.Messages[0].Text);
    }

    [Fact]
    public async Task The_day_before_is_reported_once_at_the_local_time()
    {
        const string Channel = $"{NotifyRig.Channel}, alarms: [], daily_report: \"0:30\"";
        const string Zone = "time_zone: \"+02:00\"";
        using (NotifyRig rig = new(folder, inbox, Channel, Zone, startAt: "2026-03-02T21:00Z"))
        {
            await HeatAsync(rig, minutes: 10, coolFor: 79);
            Assert.Empty(inbox.Messages);
            await rig.RunAsync(2);
        }

        using NotifyRig restarted = new(folder, inbox, Channel, Zone, startAt: "2026-03-02T23:00Z");
        await restarted.RunAsync(2);

        // One hour at 30 m³/h.
        Assert.Equal(["Report for Mon 2 Mar (Mill Lane)"], inbox.Titles);
        Assert.Contains("It was watched for 1.0 of its 24 hours.", inbox.Messages[0].Text);
        Assert.Matches(@"Duty pump\n(- .*\n)*- .*: (30\.0|29\.99)\d* m³", inbox.Messages[0].Text);
        Assert.Contains("- Motor bearing: hot (critical): raised once, active for 10 min", inbox.Messages[0].Text);
    }

    [Fact]
    public async Task Reports_that_an_outage_held_up_come_as_one_and_a_wrong_clock_repeats_none()
    {
        async Task RunAtAsync(string startAt, string channel = $"{NotifyRig.Channel}, daily_report: \"07:00\"")
        {
            using NotifyRig rig = new(folder, inbox, channel, startAt: startAt);
            await rig.RunAsync(6);
        }

        await RunAtAsync("2026-03-01T08:00Z", NotifyRig.Channel);
        inbox.Answer = Outage;
        await RunAtAsync("2026-03-02T08:00Z");
        await RunAtAsync("2026-03-03T08:00Z");
        inbox.Answer = Delivery.Sent;
        await RunAtAsync("2026-03-04T08:00Z");
        await RunAtAsync("2020-01-01T08:00Z");
        await RunAtAsync("2030-01-01T08:00Z");
        await RunAtAsync("2026-03-04T09:00Z");
        await RunAtAsync("2026-03-05T08:00Z");

        Assert.Equal(["Report for Mon 2 Mar to Tue 3 Mar (Mill Lane)", "Report for Wed 4 Mar (Mill Lane)"], inbox.Titles);
    }

    [Fact]
    public async Task A_follower_that_outlasts_its_leader_gets_a_message_of_its_own()
    {
        using NotifyRig rig = new(folder, inbox) { Flow = 0 };
        await rig.RunAsync(10);
        rig.Flow = 8;
        await rig.RunAsync(10);

        Assert.Equal([NoFlow, "Warning: Duty pump has too little flow, and 1 more (Mill Lane)"], inbox.Titles);
        Assert.Contains("2. Cleared: Duty pump runs with no flow", inbox.Messages[1].Text);
    }

    [Theory]
    [InlineData("\"*/low_flow\"", "Warning: Duty pump has too little flow (Mill Lane)")]
    [InlineData("critical", NoFlow)]
    [InlineData("[bearing/hot]")]
    public async Task A_channel_hears_of_the_alarms_that_it_names_even_if_another_leads_them(string alarms, params string[] titles)
    {
        using NotifyRig rig = new(folder, inbox, $"{NotifyRig.Channel}, alarms: {alarms}") { Flow = 0 };
        await rig.RunAsync(10);

        Assert.Equal(titles, inbox.Titles);
    }

    [Fact]
    public async Task A_pump_that_is_faulty_in_each_run_ends_in_one_digest()
    {
        using NotifyRig rig = new(folder, inbox) { Flow = 0 };
        for (int run = 0; run < 20; run++)
        {
            rig.IsRunning = true;
            await rig.RunAsync(3);
            rig.IsRunning = false;
            await rig.RunAsync(12);
        }

        const string Again = "Critical, again: Duty pump runs with no flow (Mill Lane)";
        Assert.Equal([NoFlow, "Off while stopped: Duty pump runs with no flow (Mill Lane)", Again], inbox.Titles);
        Assert.Contains("The fault may still be there", inbox.Messages[1].Text);
        Assert.Contains("It comes and goes", inbox.Messages[^1].Text);

        rig.Flow = 30;
        rig.IsRunning = true;
        await rig.RunAsync(30);
        Assert.Equal(NoFlowCleared, Assert.Single(inbox.Titles[3..]));
        Assert.Contains("It has raised 20 times, first on Mon 2 Mar, 08:0", inbox.Messages[^1].Text);
    }

    [Fact]
    public async Task An_alarm_that_flickers_gives_two_messages_and_a_third_when_it_is_back_later()
    {
        using NotifyRig rig = new(folder, inbox);
        for (int i = 0; i < 50; i++)
        {
            await HeatAsync(rig, minutes: 0.5, coolFor: 0.5);
        }

        await rig.RunAsync(15);
        Assert.Equal([Hot, HotCleared], inbox.Titles);
        Assert.Contains("It has raised 50 times", inbox.Messages[1].Text);

        await HeatAsync(rig, minutes: 0.5, coolFor: 0);
        Assert.Equal("Critical, again: Motor bearing: hot (Mill Lane)", inbox.Titles[2]);
    }

    [Fact]
    public async Task Reminders_go_on_through_a_restart_and_end_with_the_acknowledgement()
    {
        const string Channel = $"{NotifyRig.Channel}, remind_every: 20 min";
        const string Reminder = "Reminder: Motor bearing: hot (Mill Lane)";
        using (NotifyRig first = new(folder, inbox, Channel) { Bearing = 90 })
        {
            await first.RunAsync(36);
        }

        using NotifyRig second = new(folder, inbox, Channel) { Bearing = 90 };
        await second.RunAsync(6);
        Assert.Equal([Hot, Reminder, Reminder], inbox.Titles);

        second.Execute(AlarmAction.Acknowledge, "bearing/hot");
        await second.RunAsync(60);
        Assert.Equal(3, inbox.Messages.Count);
    }

    [Fact]
    public async Task A_shelved_alarm_is_silent_until_it_returns_with_its_cause()
    {
        using NotifyRig rig = new(folder, inbox, $"{NotifyRig.Channel}, remind_every: 5 min") { Bearing = 90 };
        await rig.RunAsync(1);
        rig.Execute(AlarmAction.Shelve, "bearing/hot", minutes: 30);
        await HeatAsync(rig, minutes: 10, coolFor: 10);
        await HeatAsync(rig, minutes: 9, coolFor: 0);
        Assert.Equal([Hot], inbox.Titles);

        await HeatAsync(rig, minutes: 2, coolFor: 0);
        Assert.Equal([Hot, Hot], inbox.Titles);
    }

    [Fact]
    public async Task A_latched_alarm_is_not_called_cleared_and_is_recalled_until_it_is_acknowledged()
    {
        using NotifyRig rig = new(folder, inbox, $"{NotifyRig.Channel}, remind_every: 10 min") { IsFlooded = true };
        await rig.RunAsync(1);
        rig.IsFlooded = false;
        await rig.RunAsync(15);
        rig.Execute(AlarmAction.Acknowledge, "float/flood");
        await rig.RunAsync(30);

        Assert.Equal(["Critical", "Needs acknowledging", "Reminder"], inbox.Titles.Select(title => title.Split(':')[0]));
    }

    [Fact]
    public async Task A_channel_that_is_added_later_hears_of_what_stands_and_of_nothing_that_is_over()
    {
        using (NotifyRig before = new(folder, inbox, channel: null))
        {
            await HeatAsync(before, minutes: 2, coolFor: 2);
            before.Flow = 0;
            await before.RunAsync(6);
        }

        using NotifyRig after = new(folder, inbox, startAt: "2026-03-02T09:00Z") { Flow = 0 };
        await after.RunAsync(10);

        Assert.Equal([NoFlow], inbox.Titles);
        Assert.EndsWith("Since Mon 2 Mar, 08:04 UTC.", inbox.Messages[0].Text);
    }

    [Fact]
    public async Task A_wrong_clock_is_named_and_its_steps_move_no_message()
    {
        using NotifyRig rig = new(folder, inbox, $"{NotifyRig.Channel}, remind_every: 10 min") { Bearing = 90, ClockError = TimeSpan.FromDays(-365) };
        await rig.RunAsync(1);
        rig.ClockError = TimeSpan.Zero;
        await rig.RunAsync(8);
        Assert.Contains("Sun 2 Mar 2025, 08:00 UTC.\nThe station's clock was not synchronised", Assert.Single(inbox.Messages).Text);

        rig.ClockError = TimeSpan.FromDays(-30);
        await rig.RunAsync(2);
        Assert.Equal(2, inbox.Messages.Count);
    }

    [Fact]
    public async Task A_long_outage_with_a_power_cut_in_it_ends_in_one_digest()
    {
        inbox.Answer = Outage;
        using (NotifyRig first = new(folder, inbox))
        {
            for (int i = 0; i < 4; i++)
            {
                await HeatAsync(first, minutes: 2, coolFor: 3);
            }

            await HeatAsync(first, minutes: 0.5, coolFor: 0.5);
        }

        using NotifyRig second = new(folder, inbox, startAt: "2026-03-02T09:00Z") { Flow = 0 };
        await second.RunAsync(25);
        Assert.False(second.Alarm("monitor/output_fault").IsActive);
        await second.RunAsync(35);
        Assert.Contains("The channel 'phone' does not deliver. No network.", second.Alarm("monitor/output_fault").Message);

        // 81 minutes, at one attempt in two minutes after the first few of each run.
        Assert.InRange(inbox.Attempts, 40, 55);
        inbox.Answer = Delivery.Sent;
        await second.RunAsync(30);

        Assert.Equal(["Critical: Duty pump runs with no flow, and 1 more (Mill Lane)"], inbox.Titles);
        Assert.Contains("2. Came and went: Motor bearing: hot", inbox.Messages[0].Text);
        Assert.Contains("It has raised 5 times", inbox.Messages[0].Text);
        Assert.False(second.Alarm("monitor/output_fault").IsActive);
    }

    [Fact]
    public async Task A_power_cut_right_after_a_message_does_not_repeat_it()
    {
        for (int run = 0; run < 3; run++)
        {
            using NotifyRig rig = new(folder, inbox) { Bearing = 90 };
            await rig.RunAsync(0.5);
        }

        Assert.Equal([Hot], inbox.Titles);
    }

    [Fact]
    public async Task A_refusal_raises_an_alarm_and_the_message_waits_for_the_fix()
    {
        inbox.Answer = new Delivery(DeliveryStatus.Refused, "Check the token.");
        using (NotifyRig refused = new(folder, inbox) { Bearing = 90 })
        {
            await refused.RunAsync(30);
            Assert.Equal(1, inbox.Attempts);
            Assert.True(refused.Alarm("monitor/output_fault").IsActive);

            refused.IsFlooded = true;
            await refused.RunAsync(10);
            Assert.Equal(2, inbox.Attempts);
        }

        inbox.Answer = Delivery.Sent;
        using NotifyRig reloaded = new(folder, inbox) { Bearing = 90, IsFlooded = true };
        await reloaded.RunAsync(10);
        Assert.Equal(["Critical: Motor bearing: hot, and 1 more (Mill Lane)"], inbox.Titles);
    }

    [Fact]
    public async Task The_wait_that_a_server_asks_for_is_kept_even_for_a_critical_alarm()
    {
        inbox.Answer = Outage with { RetryAfter = TimeSpan.FromMinutes(10) };
        using NotifyRig rig = new(folder, inbox) { Bearing = 90 };
        await rig.RunAsync(1);
        inbox.Answer = Delivery.Sent;
        rig.IsFlooded = true;
        await rig.RunAsync(9);
        Assert.Equal(1, inbox.Attempts);

        await rig.RunAsync(1);
        Assert.Single(inbox.Messages);
    }

    [Fact]
    public async Task Even_a_reminder_each_minute_stays_within_250_messages_a_day_and_holds_up_no_critical_alarm()
    {
        using NotifyRig rig = new(folder, inbox, $"{NotifyRig.Channel}, remind_every: 1 min") { Bearing = 90 };
        await rig.RunAsync(24 * 60);
        Assert.InRange(inbox.Messages.Count, 200, 249);

        rig.IsFlooded = true;
        await rig.RunAsync(0.25);
        Assert.StartsWith("Critical: float: flood", inbox.Titles[^1]);
    }

    [Fact]
    public async Task A_heartbeat_goes_at_once_and_then_only_while_sampling_is_alive_and_is_never_made_up_for()
    {
        using NotifyRig rig = new(folder, inbox, "heartbeat: \"http://127.0.0.1:1/unused\", every: 5 min");
        await rig.RunAsync(1.0 / 60);
        Assert.Single(inbox.Messages);
        await rig.RunAsync(11);
        Assert.Equal(3, inbox.Messages.Count);

        rig.IsSampling = false;
        await rig.RunAsync(30);
        Assert.Equal(3, inbox.Attempts);

        rig.IsSampling = true;
        inbox.Answer = Outage;
        await rig.RunAsync(20);
        inbox.Answer = Delivery.Sent;
        await rig.RunAsync(4);
        Assert.Equal(4, inbox.Messages.Count);
    }

    private static async Task HeatAsync(NotifyRig rig, double minutes, double coolFor)
    {
        rig.Bearing = 90;
        await rig.RunAsync(minutes);
        rig.Bearing = 40;
        await rig.RunAsync(coolFor);
    }
}
