# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
station: { id: duct }
site: { altitude: 1000 m }
fluid: { kind: air }
meters:
  axis: { type: pitot, pipe_diameter: 100 mm, profile_factor: centreline, differential: 100 Pa }
  probe: { type: pitot, pipe_diameter: 100 mm, profile_factor: 0.85, coefficient: 0.98, differential: 100 Pa, pressure: 2 kPag }
mqtt: { username: pi, password_env: MQTT_PASSWORD, home_assistant: true, sparkplug: true }
http: { listen: off, token_env: TOKEN }
