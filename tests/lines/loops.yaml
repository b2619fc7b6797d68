# Two passing loops on a single line.
format: 1
id: loops
name: Липки — Дубки
stations:
  - name: Липки
    id: a
    km: 10
    switches: [1, 2]
    tracks: &loop
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
  - name: Дубки
    id: b
    km: 18
    switches: [1, 2]
    tracks: *loop
lines:
  - {from: boundary, to: a.west, id: west, blocks: 3}
  - {from: a.east, to: b.west, blocks: 4}
  - {from: b.east, to: boundary, id: east, blocks: 3}
