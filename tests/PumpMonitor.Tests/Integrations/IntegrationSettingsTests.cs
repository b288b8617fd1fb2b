using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Sparkplug;

namespace PumpMonitor.Tests.Integrations;

public class IntegrationSettingsTests
{
    [Fact]
    public void Each_is_off_until_one_line_switches_it_on()
    {
        Assert.Equal((null, null), Read(""));
        Assert.Equal((null, null), Read("home_assistant: false, sparkplug: false"));
        Assert.Equal((new("homeassistant"), new("pumpmonitor")), Read("home_assistant: true, sparkplug: true"));
        Assert.Equal(
            (new("ha/north"), new("Water Works", "RTU 7", "scada")),
            Read("home_assistant: { discovery_prefix: ha/north }, sparkplug: { group: Water Works, node: RTU 7, primary_host: scada }"));
    }

    [Theory]
    [InlineData("sparkplug: { group: a/b }", "cannot be a Sparkplug id")]
    [InlineData("sparkplug: { node: \"#\" }", "cannot be a Sparkplug id")]
    [InlineData("sparkplug: { primary_host: a+ }", "cannot be a Sparkplug id")]
    [InlineData("sparkplug: { group: STATE }", "keeps 'STATE'")]
    [InlineData("sparkplug: { grup: a }", "Did you mean 'group'?")]
    [InlineData("home_assistant: { discovery_prefix: a/+ }", "cannot start a topic")]
    [InlineData("home_assistant: maybe", "cannot be 'maybe'")]
    public void What_would_break_a_topic_is_refused(string keys, string message) => Assert.Contains(message, Yaml.Problem($"mqtt: {{ {keys} }}"));

    private static (HomeAssistantSettings?, SparkplugSettings?) Read(string keys)
    {
        MqttSettings settings = Yaml.Station($"mqtt: {{ {keys} }}").Settings<MqttSettings>();
        return (settings.HomeAssistant, settings.Sparkplug);
    }
}
