# German, as written in Germany, Austria and Switzerland.
inputs:
  id: Pos, Position, Pos Nr, Bauteil, Balken, Unterzug, Träger, Riegel, Bezeichnung, Bez, Stab, Unterzug Nr, Bauteil Nr, Balken Nr, Träger Nr, Sturz, Kennung
  size: Querschnitt, Abmessungen, Abmessung, Querschnitt b/h, Querschnitt bxh, Abmessungen b/h
  bw: Breite, Stegbreite, Balkenbreite
  h: Höhe, Bauteilhöhe, Gesamthöhe, Dicke, Plattendicke
  d: Nutzhöhe, Statische Höhe, Stat Höhe, Statische Nutzhöhe, Stat Nutzhöhe
  axis: Achsabstand
  cover: Betondeckung, Deckung, Überdeckung, cv
  span: Stützweite, Spannweite, l eff, Lichte Weite
  concrete: Beton, Betongüte, Betonklasse, Betonsorte, Festigkeitsklasse, Betonfestigkeitsklasse
  cube: βWN, βw, Würfelfestigkeit
  steel: Stahl, Betonstahl, Stahlgüte, Stahlsorte, Bewehrungsstahl, BSt
  fyw: Bügelstahl, Stahl Bügel, fyk Bügel
  As: As unten, As u, Unten, Bewehrung, Bewehrung unten, Bew unten, Untere Bewehrung, Untere Lage, Längsbewehrung, Längsbew, Längsbewehrung unten, Zugbewehrung, Feldbewehrung, Biegebewehrung, Hauptbewehrung, Längsstäbe, Längseisen, Zugeisen, Hauptbew, Biegebew, Zugbew, Untere Armierung, Armierung, Längsarmierung
  As_top: Oben, As oben, As o, Bewehrung oben, Bew oben, Obere Bewehrung, Obere Lage, Montagebewehrung
  stirrups: Bügel, Bü, Bügelbewehrung, Querkraftbewehrung, Schubbewehrung, Verbügelung, gewählt, Querkraftbew, Schubbew, Bügelbew, Schubarmierung, Bügelarmierung
  stirrup_diameter: Bügel Ø, Ø Bügel, Ø Bü, Bügeldurchmesser, ds Bü, ds Bügel, dsw
  legs: Schnittigkeit, Schnitte, Schnittig, Schenkel, Anzahl Schnitte
  s: Abstand, Bügelabstand, s Bü, Teilung
  V_Ed: Vd, Vzd, Vz Ed, VEd z, Qd, Bemessungsquerkraft
  M_Ed: Md, Myd, My Ed, MEd y, Bemessungsmoment
nouns:
  V_Ed: Querkraft
  M_Ed: Biegemoment
  bar_count: Anzahl, Anz, Stück
  stirrup_diameter: Durchmesser
  As: Zug, Längs, untere, unt
  As_top: obere, ob, Druckbewehrung
  h: Gesamt, ges
  loss_As: Querschnittsverlust, Abrostung, Korrosion
filler: vorh, vorhanden, gew, gewählt, maßg, Baustoffe, Schnittgrößen, Geometrie, der, am, Bewehrung, Bew, maßgebend, Fläche
factored: GZT, Bemessungswert, Bemessung
at_supports: Auflager, Stütze
in_the_span: Feld
not_as_designed: GZG, Gebrauch*, charakteristisch*, erf, erforderlich
permanent: ständig, Eigenlast
variable: veränderlich, Nutzlast, Verkehr
service: GZG, charakteristisch
ends: links, rechts, li, re
labels: Nr, Lfd Nr, Geschoss, Geschoß, Ebene, Etage, Achse*, Lage, Plan*, Schalplan, Bewehrungsplan, Index, Projekt*, Auftrag*, Bauvorhaben, BV, Bauherr, Bearbeiter*, Datum, Seite, Blatt, Lastfall, Exposition*, Expo*, Brandschutz, Feuerwiderstand*, Bauabschnitt, Objekt
inventory: Anzahl, Stück, Stk, Länge, Volumen, Betonmenge, Kubatur, Schalung*, Stahlmenge, Stahlgewicht, Bewehrungsgehalt, Kosten, Preis, Überhöhung, OK Rohdecke, Baujahr, Bauwerk*, Teilbauwerk*, Straße, Zustandsnote, Brückenklasse
results: erf*, *erf, *erforderlich, min asw, Ausnutz*, Auslast*, η, Nachweis*, Erfüllt*, Ergebnis, i O, Erfüllungs*, Tragsicherheit
remarks: Bemerkung*, Anmerkung*, Hinweis*, Kommentar*, Bem
derived:
  z: Hebelarm
  bending: μEds
  service_shear: Qk
neighbours: Wand, Mauerwerk
warnings: korro, rost, abplatz, riss, schad, querschnittsverlust, abtrag, glatt, einschnittig, 1-schn, torsion, zug, normalkraft, öffnung, aussparung, durchbruch, ausklink, bohrkern, würfel, charakteristisch, gebrauchslast, fehl, tatsächlich, eingebaut, statt, zusätzlich, zzgl, einzellast, nicht enthalten, abgerost, verrost, angerost, beschädig, geschädig, gerissen, reduziert, verringert, leitung, kernbohr
