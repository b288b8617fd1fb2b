using System.Text;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Outputs.Sparkplug;

namespace PumpMonitor.Tests.Integrations.Sparkplug;

/// <summary>The bytes were encoded with protoc from Eclipse Tahu's schema.</summary>
public class PayloadTests
{
    private const string Rebirth = "0880D095FFBC31121A0A144E6F646520436F6E74726F6C2F52656269727468200B7001";

    private static readonly DateTimeOffset Time = DateTimeOffset.FromUnixTimeMilliseconds(1700000000000);

    [Fact]
    public void A_death() => Assert.Equal("120B0A05626453657120045800", Convert.ToHexString(Payload.Death(0)));

    [Fact]
    public void A_birth() => Assert.Equal(
        "0880D095FFBC3112120A0562645365711880D095FFBC312004580012210A144E6F646520436F6E74726F6C2F526562697274681880D095FFBC31200B70001800",
        Convert.ToHexString(Payload.Birth(Time, 0, [])));

    [Fact]
    public void Historical_data() => Assert.Equal(
        "0880D095FFBC31122610011880D095FFBC3128014A100A075175616C6974791205080318F4036900000000000004401801",
        Convert.ToHexString(Payload.Encode(Time, [new Metric(null, null, 2.5) { Alias = 1, Time = Time, IsHistorical = true, Quality = Quality.Stale }], 1)));

    [Fact]
    public void Only_a_whole_true_rebirth_is_one()
    {
        byte[] command = Convert.FromHexString(Rebirth);
        Random random = new(6);

        Assert.True(Payload.AsksForRebirth(command));
        Assert.False(Payload.AsksForRebirth([.. command[..^1], 0]));
        Assert.All(Enumerable.Range(0, command.Length), length => Assert.False(Payload.AsksForRebirth(command[..length])));
        Assert.All(Enumerable.Range(0, 2000), _ => Assert.False(Payload.AsksForRebirth(random.GetItems<byte>(command, 20))));
        Assert.False(Payload.AsksForRebirth([.. Enumerable.Repeat<byte>(0x0B, 4000)]));
    }

    [Fact]
    public void Commands_that_are_retained_too_large_or_too_many_are_dropped()
    {
        FakeTimeProvider time = new();
        HostInbox inbox = new(hostTopic: null, time);
        byte[] command = Convert.FromHexString(Rebirth);
        bool IsTaken(byte[] payload, bool isRetained = false)
        {
            inbox.WantsRebirth = false;
            inbox.Take("NCMD", new(payload), isRetained);
            return inbox.WantsRebirth;
        }

        Assert.False(IsTaken(command, isRetained: true));
        Assert.False(IsTaken([.. Enumerable.Repeat(command, 200).SelectMany(bytes => bytes)]));
        Assert.Equal(10, Enumerable.Range(0, 50).Count(_ => IsTaken(command)));
        time.Advance(TimeSpan.FromSeconds(1));
        Assert.True(IsTaken(command));
    }

    [Fact]
    public void A_hosts_state_counts_unless_it_is_older_or_malformed()
    {
        HostInbox inbox = new("STATE", new FakeTimeProvider());
        (bool IsOnline, bool HasLeft) After(string state)
        {
            inbox.Take("STATE", new(Encoding.UTF8.GetBytes(state)), isRetained: true);
            return (inbox.IsOnline, inbox.HasLeft);
        }

        Assert.All(["ONLINE", "", "[]", """{"online":true}""", """{"online":false,"timestamp":5}"""], state => Assert.Equal((false, false), After(state)));
        Assert.Equal((true, false), After("""{"online":true,"timestamp":9}"""));
        Assert.Equal((true, false), After("""{"online":false,"timestamp":5}"""));
        Assert.Equal((false, true), After("""{"online":false,"timestamp":9}"""));
        Assert.Equal((false, true), After("""{"online":true,"timestamp":12}"""));
    }
}
