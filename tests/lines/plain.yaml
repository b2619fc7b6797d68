# Worked from signal to signal: a terminus, a single line, and a loop on the way to the boundary.
format: 1
id: plain
name: Terminus — Loop
speed: 80
signal_to_signal: true
stations:
  - name: Terminus
    id: t
    km: 0
    switches: [P1]
    tracks:
      - [buffer, 1П 400, S1>, P1.+]
      - [buffer, 2П 400, S2>, P1.-]
      - [P1.toe, <S3, AП 1500 @100, east]
    receiving: [1П, 2П]
  - name: Loop
    id: l
    km: 4
    switches: [P2, P3]
    tracks:
      - [west, BП 1500, S4>, P2.toe]
      - [P2.+, <S5, 3П 900, S6>, P3.+]
      - [P2.-, <S7, 4П 900, S8>, P3.-]
      - [P3.toe, <S9, CП 900, S10>, DП 900, boundary]
    receiving: [3П, 4П]
joins:
  - [t.east, l.west]
