# Scissors over a flat crossing, a double slip, two yards, and a branch.
format: 1
id: junction
name: Узел
stations:
  - name: Узловая
    id: j
    km: 0
    switches: [1/3, 5/7, 9, 11, {name: 2, frog: 1/18}]
    slips: [{name: С, switches: [9, 11]}]
    crossings: [Г]
    sections: {1-7СП: [1, 7], 3-5СП: [3, 5]}
    tracks:
      - [west1, Н>, НП 200, 1.toe]
      - [west2, НД>, НДП 200, 5.toe]
      - [1.+, 7.+]
      - [5.+, 3.+]
      - [1.-, Г.a1]
      - [Г.b1, 3.-]
      - [5.-, Г.a2]
      - [Г.b2, 7.-]
      - [7.toe, <Ч1, IАП 900, НМ1>, 1/2П 60, <ЧМ1, IБП 900, Н1>, 2.+]
      - [3.toe, С.a1]
      - [buffer, 9Т 200, М1>, С.a2]
      - [С.b1, <Ч2, IIП 1900, Н2>, 2.-]
      - [С.b2, <Ч4, 4П 900, Н4>, ЧБП 200, <ЧБ, branch]
      - [2.toe, ЧП 200, <Ч, east]
  - name: Конечная
    id: k
    km: 9
    switches: [1]
    tracks:
      - [west, Н>, НП 200, 1.toe]
      - [1.+, <Ч1, IП 600, buffer]
      - [1.-, <Ч2, 2П 600, buffer]
lines:
  - {from: boundary, to: j.west, tracks: 2, blocks: 2}
  - {from: j.east, to: boundary, blocks: 2}
  - {from: j.branch, to: k.west, blocks: 3}
