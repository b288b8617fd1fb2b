# Written by 'pumpmonitor baseline': mean readings in steady running.
version: 1
parts:
  'pipe2':
    - from: 2026-12-24T11:51:05Z
      steady_for: 42 s
      readings: { 'sensor4': '20.00815 °C', 'sensor10': '66.888078 kPa', 'sensor11': '2.3321687 kPa' }
  'pump1':
    - from: 2026-12-24T11:51:05Z
      steady_for: 42 s
      readings: { 'sensor1': '-0.28888591 barg', 'sensor2': '2.3902768 barg', 'sensor3': '26.097258 kPa', 'sensor4': '20.00815 °C', 'sensor5': '-1.9994989 m', 'sensor6': '2899.7753 rpm', 'sensor8': '17.356681 Nm', 'sensor9': '1.0132673 bara', 'sensor11': '2.3321687 kPa' }
  'pump2':
    - from: 2026-12-24T11:51:05Z
      steady_for: 42 s
      readings: { 'sensor4': '20.00815 °C', 'sensor9': '1.0132673 bara', 'sensor12': '2.7042028 barg', 'sensor13': '5.8871649 kW' }
  'pump3':
    - from: 2026-12-24T11:51:05Z
      steady_for: 42 s
      readings: { 'sensor4': '20.00815 °C', 'sensor9': '1.0132673 bara', 'sensor14': '52.61087 m³/h', 'sensor18': '1 on/off' }
