"""More of the vocabulary: the words that prompt a question or a warning."""

from ro_workbooks.survey.vocabulary import _set

# These are a cost only if the header says so, or says no more than how often.
ENERGY = _set("""
    electricity electric elec eb power grid light lights battery generator genset gas wood coal
    électricité courant lumière gaz bois batterie électrogène electricidad luz batería generador
    eletricidade electricidade gerador बिजली गैस रोशनी umeme gesi jenereta taa
""")
ONE_OFF = _set("""
    connection installation wiring raccordement branchement conexión instalación ligação instalação
""")
LAMPS = _set("""
    torch torches flashlight lamp lamps lantern lanterns wicks matches torche lampe lámpara linterna
    lanterna candeeiro टॉर्च लालटेन tochi
""")
COOKING = _set("""
    cooking cook stove firewood fuelwood wood charcoal lpg cuisson cuisine bois charbon cocina
    cocinar leña carbón cozinha cozinhar lenha carvão लकड़ी कोयला रसोई kupikia kuni mkaa
""")
AIRTIME = _set("recharge recarga")  # of a phone's battery, or of its credit

# Other things that a household pays.
SPENDING = _set("""
    spend spends spending expenses expenditure dépenses gastos gasto despesas खर्च व्यय matumizi
""")
LIVING = _set("living all usual typical everything how much does do you on matumizi घरेलू")
DEBTS = _set("debt debts dette dettes deuda deudas dívida dívidas कर्ज कर्ज़ deni madeni")
LOANS = _set("""
    loan loans emi emis repayment repayments instalments installments prêt prêts remboursement
    remboursements préstamo préstamos empréstimo empréstimos ऋण किस्त mkopo mikopo
""")
OTHER = _set("other autres otros outros अन्य mingine")
PAYMENTS = _set("payment payments repayment repayments fee fees paiement pago pagamento malipo")
BALANCES = _set("balance outstanding owed term solde encours saldo बकाया salio")
PRICES = _set("price rate prix precio preço कीमत दाम bei")
MEASURES = _set("count many time minutes distance km binary cuántos cuántas quantos quantas")

# Columns that sort rows.
ROUNDS = _set("""
    round wave phase visit year time vague passage année ronda ola año rodada ano चरण वर्ष awamu
""")
COUNTRY = _set("country pays país देश nchi")
CONTROL = _set("control controls comparison untreated témoin contrôle controle नियंत्रण udhibiti")
TREATED = _set("treatment treated treat arm traitement tratamiento tratamento")
NOTHING = _set("none nothing nil zero free aucun aucune rien nada ninguno ninguna nenhum hakuna")
NOTHING |= {"कुछ नहीं", "शून्य"}
