# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
sensors:
  'inlet':
    wiring: 'I2C bus 3, address 0x49, channel 0, GaugePressure from -100000 to 300000, input 0.48 to 2.4 V'
    unit: 'bar'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'speed':
    wiring: 'I2C bus 3, address 0x49, channel 1, Speed from 0 to 50, input 0 to 2.5 V'
    unit: 'rpm'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'tank':
    wiring: 'SPI bus 0, chip select 1, channel 2, AbsolutePressure from 0 to 400000, input 0.2 to 1.8 V, supply 2 V, reference 2.5 V'
    unit: 'bara'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'dp':
    wiring: 'I2C bus 1, address 0x68, channel 3, Differential from 0 to 50000, input 0.328 to 1.64 V, square root'
    unit: 'kPa'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'well':
    wiring: 'I2C bus 1, address 0x40, channel 0, Level from -8 to 2, input 0.04 to 0.2 V'
    unit: 'm'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'outlet':
    wiring: 'I2C bus 1, address 0x38, channel pressure, GaugePressure from 0 to 1E+06, counts 819.2 to 15564.8'
    unit: 'barg'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'draught':
    wiring: 'I2C bus 1, address 0x25, channel pressure, Differential from -500 to 500, air at 99000 Pa'
    unit: 'Pa'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'air':
    wiring: 'I2C bus 1, address 0x76, channel pressure, AbsolutePressure from 80000 to 110000'
    unit: 'hPa'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'water':
    wiring: '1-Wire probe 28-0316a2795bff, channel temperature, Temperature from 0 to 50'
    unit: '°C'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'motor':
    wiring: 'serial port /dev/ttyUSB0, unit 7, channel input register 30011, Power from 0 to 20000, address 10, uint16 ab, 100 a count from 0'
    unit: 'kW'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'torque':
    wiring: 'gateway.example:4001, unit 2, channel holding register 5, Torque from 0 to 100, address 4, float32 cdab, 1 a count from 0'
    unit: 'Nm'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
  'tower':
    wiring: 'the station''s broker, channel tower/state levels.0, Level from 0 to 40, 0.3048 a unit from 0'
    unit: 'ft'
    zeroed: 2026-03-01T08:00:00Z
    tare: 0.01
