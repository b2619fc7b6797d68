# Three stations within a kilometre and a half, so that trains pass them in real time.
# The sidings join nothing, and their switches can be thrown whatever the trains do.
format: 1
id: short
name: Short line
timezone: UTC
timers: {switch_throw: 0.3, command_effect: 5}
stations:
  - name: A
    id: a
    km: 0
    switches: [1]
    tracks: &station
      - [west1, Н>, НП 40, IП 80, Н1>, ЧДП 40, <ЧД, east1]
      - [west2, НД>, НДП 40, <Ч2, IIП 80, ЧП 40, <Ч, east2]
      - [buffer, 5П 50, 1.toe]
      - [1.+, 6П 50, buffer]
      - [1.-, 7П 50, buffer]
  - {name: B, id: b, km: 0.4, switches: [1], tracks: *station}
  - {name: C, id: c, km: 0.8, switches: [1], tracks: *station}
lines:
  - {from: boundary, to: a.west, id: west, tracks: 2, blocks: [100, 100]}
  - {from: a.east, to: b.west, tracks: 2, blocks: [100, 100]}
  - {from: b.east, to: c.west, tracks: 2, blocks: [100, 100]}
  - {from: c.east, to: boundary, id: east, tracks: 2, blocks: [100, 100]}
