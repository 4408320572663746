# Italian.
inputs:
  id: Trave, Elemento, Sigla, Asta, Nome, Codice, Travata
  size: Sezione, Sez, Dimensioni, Sezione bxh
  bw: Base, Larghezza
  h: Altezza, Spessore
  d: Altezza utile, H utile
  cover: Copriferro, Copr, Ricoprimento, Copriferro netto
  span: Luce, Luce netta, Luce di calcolo
  concrete: Cls, Calcestruzzo, Classe cls, Classe calcestruzzo, Classe di resistenza
  cube: Rck
  steel: Acciaio, Tipo acciaio, Classe acciaio
  fyw: Acciaio staffe, fyk staffe
  As: Af, Af inf, Armatura inferiore, Armatura inf, Arm inferiore, Ferri inferiori, Ferri inf, Armatura tesa, Arm tesa, Ferri tesi, Armatura longitudinale, Armatura, Barre inferiori, Af tesa, Area tesa, Inferiori, Inferiore, Ferri, Barre
  As_top: Af sup, Armatura superiore, Armatura sup, Arm superiore, Ferri superiori, Ferri sup, Armatura compressa, Reggistaffa, Barre superiori, Superiori, Superiore
  stirrups: Staffe, Staffa, Staffatura, Armatura a taglio, Armatura trasversale, Arm a taglio, Arm taglio, Arm trasv
  stirrup_diameter: Ø staffe, Ø staffa, Ø st, Diametro staffe, Diam staffe
  legs: Bracci, N bracci, N br, Numero bracci, Num bracci, Rami, N rami
  s: Passo, Passo staffe, Interasse staffe
  V_Ed: V SLU, Taglio SLU, Taglio di progetto, Taglio di calcolo, T SLU, Taglio sollecitante, Taglio agente
  M_Ed: M SLU, Momento SLU, Momento di progetto, Momento di calcolo, Momento sollecitante, Momento agente
nouns:
  V_Ed: Taglio
  M_Ed: Momento flettente
  stirrup_diameter: Diametro
  As: Tesa, Tesi, Tese, Trazione, Longitudinale, Longitudinali, Correnti
  As_top: Compressa, Compressi
  stirrups: Trasversale
  loss_As: Perdita, Perdita sezione, Perdita di sezione, Corrosione
  bar_count: Numero
filler: eff, effettiva, disposta, Materiali, Sollecitazioni, Geometria, di, in, agli, Armatura, Arm, Ferri, Barre, massimo
factored: SLU, di progetto, di calcolo, ultimo
at_supports: appoggi, appoggio
in_the_span: campata, mezzeria
not_as_designed: SLE, esercizio, necessari*, richiest*
permanent: permanenti
variable: variabile, variabili, accidentale
service: SLE, caratteristico, di esercizio
ends: sx, dx, sinistra, destra
labels: Piano, Impalcato, Livello, Telaio, Campata, Filo, Fili, Allineamento, Tavola, Tav, Elaborato, Commessa*, Progetto, Cantiere, Committente, Data, Combinazione, Comb, Classe esp*, Esposizione, Tipologia
inventory: Q.tà, Quantità, N pezzi, Lunghezza, Vol cls, Casseri, Casseforme, Peso acciaio, Kg acciaio, Incidenza*, Quota, Prezzo, Importo
results: VRsd, VRcd, ctgθ, cotgθ, ctg*, cotg*, Verifica*, Esito, Sfruttamento, Tasso*, Coeff sic*, CS, FS, *necessaria, *richiesta, *resistente
remarks: Note, Annotazioni, Osservazioni
derived:
  z: Braccio
neighbours: muro, parete
warnings: corro, ruggin, ossid, perdita, riduzione, degrad, fessur, lisc, un braccio, 1 braccio, torsion, torcente, trazione, sforzo normale, foro, apertura, carot, cubic, caratteristic, esercizio, mancan, rilev, anziché, invece, aggiuntiv, concentrato, non inclus, esclus, ridott, ribass, scasso, tubaz, asola
