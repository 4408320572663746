# Dutch, as written in the Netherlands and Belgium.
inputs:
  id: Balk, Balknr, Balknummer, Merk, Ligger, Onderdeel, Naam, Strook, Balk nr, Balkmerk, Balkcode
  size: Afmeting, Afmetingen, Doorsnede, Sectie, Afmeting bxh, Afm, Afm bxh, Doorsnede bxh
  bw: Breedte
  h: Hoogte, Dikte
  d: Nuttige hoogte, Effectieve hoogte
  cover: Dekking, Betondekking
  span: Overspanning, Overspanning L
  concrete: Beton, Betonklasse, Betonkwaliteit, Sterkteklasse, Betonsterkteklasse
  cube: f'ck, Kubussterkte
  steel: Staal, Betonstaal, Staalsoort, Staalkwaliteit, Wapeningsstaal
  fyw: Beugelstaal, Staal beugels
  As: Onder, As onder, Onderwapening, Onderwap, Wapening onder, Wap onder, Hoofdwapening, Hoofdwap, Trekwapening, Langswapening, Veldwapening, Wapening
  As_top: Boven, As boven, Bovenwapening, Bovenwap, Wapening boven, Wap boven
  stirrups: Beugels, Beugel, Bgls, Bgl, Beugelwapening, Dwarskrachtwapening
  stirrup_diameter: Ø beugel, Ø beugels, Beugel Ø, Ø bgl, Beugeldiameter, Beugeldiam
  legs: Sneden, Snedig, Snedigheid, Aantal sneden, Benen, Aantal benen
  s: hoh, h.o.h. afstand, Beugelafstand, Tussenafstand, hoh beugels
  V_Ed: V UGT, Dwarskracht UGT, Rekenwaarde dwarskracht
  M_Ed: M UGT, Moment UGT, Rekenwaarde moment, MEd totaal
  fy: Staal hoofdwap
nouns:
  V_Ed: Dwarskracht
  As: Trek, Onderin, Onderaan, Onderste
  As_top: Bovenin, Bovenaan, Bovenste, Drukwapening
  h: Totale, Totaal
  loss_As: Doorsnedeverlies, Sectieverlies
filler: toegepast, toeg, aanw, aanwezig, gekozen, gesloten, Materialen, van, bij, Wapening, Wap, Staven, maatgevend
factored: UGT, rekenwaarde
at_supports: oplegging, steunpunt
in_the_span: veld
not_as_designed: BGT, GGT, benodigd, vereist
permanent: blijvend, PB
variable: veranderlijk, VB
service: rep, BGT, GGT, karakteristiek
ends: links, rechts
labels: Verdieping, Verd, Bouwlaag, Niveau, Stramien*, Tekening*, Tek*, Werk*, Projectn*, Opdrachtgever, Constructeur, Blad, Milieuklasse, Brandwerendheid, Gevolgklasse, Verdiep
inventory: Aantal, Lengte, Inhoud, Bekisting, Kg staal, Staalgewicht, Zeeg, Peil, Prijs
results: UC*, Unity*, Toets*, Controle, Voldoet*, Akkoord, Resultaat, *ben, *benodigd, *vereist
remarks: Opmerking*, Opm, Toelichting
derived:
  z: Hefboomsarm
neighbours: wand, muur
warnings: corro, roest, verlies, afname, schade, scheur, glad, enkelsnedig, 1-snedig, wringing, torsie, trek, normaalkracht, sparing, opening, tand, boorkern, kubus, karakteristiek, representatie, ontbre, i.p.v, in plaats, extra, puntlast, exclusief, verlaagd, verjong, inkeping, leiding, doorvoer
