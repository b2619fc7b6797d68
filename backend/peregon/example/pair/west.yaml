# The western of two invented districts that meet. docs/districts.md explains `neighbour`.
format: 1
id: west
name: Озерки — Рябиновка
timetable: west.csv

stations:
  - name: Озерки
    id: ozerki
    km: 0
    switches: [1, 3, 2, 4]
    tracks: &loops
      - [west1, Н>, НП 300, 1.toe]
      - [1.-, <Ч3, 3П 1050, Н3>, 4.-]
      - [1.+, <Ч1, IП 1100, Н1>, 4.+]
      - [4.toe, ЧДП 300, <ЧД, east1]
      - [west2, НД>, НДП 300, 3.toe]
      - [3.+, <Ч2, IIП 1100, Н2>, 2.+]
      - [3.-, <Ч4, 4П 1050, Н4>, 2.-]
      - [2.toe, ЧП 300, <Ч, east2]
    platforms: &platforms [IП, IIП, 3П, 4П]
  - {name: Каменка, id: kamenka, km: 9, switches: [1, 3, 2, 4], tracks: *loops, platforms: *platforms}
  - {name: Рябиновка, id: ryabinovka, km: 18, switches: [1, 3, 2, 4], tracks: *loops, platforms: *platforms}

lines:
  - {from: boundary, to: ozerki.west, name: Залесье, tracks: 2, blocks: 3}
  - {from: ozerki.east, to: kamenka.west, tracks: 2, blocks: 4}
  - {from: kamenka.east, to: ryabinovka.west, tracks: 2, blocks: 4}
  - {from: ryabinovka.east, to: boundary, name: Ольховка, neighbour: east, tracks: 2, blocks: 3}
