# Portuguese, as written in Portugal and Brazil.
inputs:
  id: Viga, Elemento, Peça, Designação, Identificação, Laje
  size: Seção, Secção, Dimensões, Seção bxh, Secção bxh
  bw: Largura
  h: Altura, Espessura
  d: Altura útil
  cover: Cobrimento, Cobr, Cob, Recobrimento, Recobr
  span: Vão, Vão teórico, Vão efetivo, Vão livre
  concrete: Betão, Concreto, Classe do betão, Classe de betão, Classe betão, Classe do concreto, Classe concreto
  steel: Aço, Classe do aço, Classe aço, Tipo de aço
  fyw: Aço estribos, Aço dos estribos, Aço estribo
  As: Armadura positiva, Arm positiva, Arm pos, As pos, Armação inferior, Armadura de tração, Armadura de tracção, Armadura de flexão, Ferragem inferior, Armação, Varões tracção, Varões, Varões inferiores, Barras
  As_top: Armadura negativa, Arm negativa, Arm neg, Armação superior, Porta-estribos, Ferragem superior
  stirrups: Estribos, Armadura transversal, Armadura de esforço transverso, Armadura de cisalhamento, Estribo
  stirrup_diameter: Bitola estribo, Bitola do estribo, Ø est, Ø estr
  legs: Ramos, N ramos, No ramos, N de ramos, No de ramos, Pernas
  s: Espaçamento, Espaç, Afastamento
  V_Ed: Cortante de cálculo, Esforço transverso de cálculo
  M_Ed: Momento de cálculo
  fy: Aço long, Aço longitudinal
nouns:
  V_Ed: Esforço transverso, Esforço cortante, Força cortante
  M_Ed: Momento fletor, Momento flector
  stirrup_diameter: Bitola, Diâmetro
  As: Tração, Tracção, Tracionada, Positiva, Flexão
  As_top: Compressão, Negativa
  loss_As: Perda, Perda de seção, Perda de secção
  bar_count: No, Número
filler: adot, adotada, adotado, adoptada, ef, efet, efetiva, exist, Materiais, Esforços, do, da, dos, Armadura, Armação, Aço, Barras, atuante, actuante, solicitante
factored: ELU, de cálculo, majorado, majorada
at_supports: apoio, apoios
in_the_span: vão
not_as_designed: ELS, serviço, necessári*
permanent: permanente
variable: acidental, variável
service: serviço, de serviço, característica, característicos, característico
ends: esq, dir, esquerda, direita
labels: Pavimento, Pav, Pavto, Andar, Nível, Eixo*, Alinhamento, Prancha, Folha, Desenho*, Des, Obra, Projeto, Projecto, Processo, Cliente, CAA, Classe de agressividade, Classe de exposição
inventory: Qtd, Qtde, Quant, Quantidade, Comprimento, Compr, Fôrma*, Cofragem, Peso aço, Peso de aço, Kg aço, Taxa de aço, Contraflecha, Preço, Qtd*
results: Vsw, Vc0, Vcd, Vwd, τwu, Verificação, Situação, Aproveitamento, Rácio, *necessária, *nec, *calc, Asw mín, As mín
remarks: Observaç*
derived:
  z: Braço
  stress: τwd, τsd
  nu: αv2
neighbours: parede, alvenaria
warnings: corro, ferrugem, oxida, perda, dano, fissuras, fissurad, trinca, liso, lisa, um ramo, 1 ramo, torção, torçor, torsor, tração, tracção, axial, furo, abertura, carote, testemunho, cúbica, sem majora, característic, serviço, falta, executad, em vez, adicional, acrescentar, concentrada, não inclu, reduzid, rebaix, conduta, tubula
