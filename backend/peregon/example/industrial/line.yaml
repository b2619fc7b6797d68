# An invented quarry railway. The locomotive stays at the plant's end of its train, so it
# propels the empties up to the quarry and hauls the loads down. docs/industrial.md explains.
format: 1
id: quarry
name: Фабричная — Карьерная
profile: industrial
propelled: [odd]
timetable: timetable.csv

trains:
  freight: {length: 190, speed: 40}

stations:
  - name: Фабричная
    id: fabrichnaya
    km: 0
    switches: &switches [{name: 1, frog: 1/9}, {name: 2, frog: 1/9}]
    tracks: &loop
      - [west, Н>, НП 60, 1.toe]
      - [1.+, <Ч1, IП 320, Н1>, 2.+]
      - [1.-, <Ч3, 3П 320, Н3>, 2.-]
      - [2.toe, ЧП 60, <Ч, east]
  - {name: Отвальная, id: otvalnaya, km: 2.6, switches: *switches, tracks: *loop}
  - {name: Карьерная, id: karyernaya, km: 4.9, switches: *switches, tracks: *loop}

lines:
  - {from: boundary, to: fabrichnaya.west, name: Бункеры, blocks: [450, 450]}
  - from: fabrichnaya.east
    to: otvalnaya.west
    blocks: [450, 575, 575, 450]
    level_crossings: [{name: 1 км, block: 2, length: 8}]
  - {from: otvalnaya.east, to: karyernaya.west, blocks: [450, 850, 450]}
  - {from: karyernaya.east, to: boundary, name: Забой, blocks: [450, 450]}
