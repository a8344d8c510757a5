"""The limits on a bill's file, and why one is refused.

No message names the file, since a bill's file is often named after its owner or its unit.
"""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

# docs/limits.md states the same figures.
FILE_MB = 30
XML_MB = 5
PAGES = 100
PAGE_CHARACTERS = 50_000
SECONDS = 20
MEMORY_MB = 1_500

TYPE_INSTEAD = Text(
    " Baixe o PDF original no site ou no aplicativo da distribuidora, ou digite a cidade, a "
    "ligação e os doze meses do histórico de consumo: pvsheet new faz essas perguntas.",
    " Download the original PDF from the distributor's site or app, or type the town, the "
    "connection and the twelve months of the consumption history: pvsheet new asks for them.",
)
_AGAIN = Text(" Baixe-a de novo.", " Download it again.")

NO_FILE = Text(
    "O arquivo da conta não existe. Confira o nome e a pasta.",
    "The bill's file does not exist. Check its name and folder.",
)
NOT_OPENED = Text(
    "Não foi possível abrir o arquivo da conta: {cause}.",
    "The bill's file could not be opened: {cause}.",
)
NOT_A_FILE = Text(
    "A conta não é um arquivo comum. Grave-a num arquivo e indique-o.",
    "The bill is not an ordinary file. Save it to a file and name that.",
)
NO_BILLS = Text(
    "Não há nenhuma conta em PDF ou XML no que foi indicado.",
    "There is no bill in PDF or XML in what was given.",
)
EMPTY = Text("A conta está vazia (0 bytes).", "The bill is empty (0 bytes).") + _AGAIN
DAMAGED = (
    Text("A conta está danificada ou incompleta.", "The bill is damaged or incomplete.") + _AGAIN
)
OTHER_KIND = (
    Text("O arquivo não é um PDF nem o XML de uma NF3e.", "The file is no PDF and no NF3e's XML.")
    + TYPE_INSTEAD
)
PICTURE = (
    Text(
        "A conta é uma foto ou foi digitalizada, e o pvsheet não lê imagens.",
        "The bill is a photograph or a scan, and pvsheet does not read pictures.",
    )
    + TYPE_INSTEAD
)
NOT_A_BILL = (
    Text(
        "O texto do PDF não tem os itens, as leituras nem o histórico de uma conta de luz.",
        "The PDF's text has none of an electricity bill's items, readings or history.",
    )
    + TYPE_INSTEAD
)
NO_PASSWORD = Text(
    "A conta tem senha. Informe-a com --password; costuma ser o começo do CPF ou do CNPJ do "
    "titular (na Enel, os cinco primeiros dígitos).",
    "The bill has a password. Give it with --password; it is usually the start of the holder's "
    "CPF or CNPJ (at Enel, the first five digits).",
)
WRONG_PASSWORD = Text(
    "A senha não abre a conta. O e-mail que a trouxe costuma dizer qual é.",
    "The password does not open the bill. The e-mail that brought it usually says what it is.",
)
LOCKED = Notice("bill_password", Text("{why}", "{why}"), "error")  # for one of those two reasons
ENTITIES = Text(
    "O XML tem um DOCTYPE, que nenhuma NF3e tem e o pvsheet não expande.",
    "The XML has a DOCTYPE, which no NF3e has and pvsheet does not expand.",
)
TOO_BIG = Text(
    "A conta é grande demais: o limite é de {limit} MB.",
    "The bill is too big: the limit is {limit} MB.",
)
TOO_MANY_PAGES = Text(
    f"O PDF tem mais de {PAGES} páginas. Divida-o em arquivos menores.",
    f"The PDF has over {PAGES} pages. Split it into smaller files.",
)
TOO_MUCH_TEXT = Text(
    f"Uma página do PDF tem mais de {PAGE_CHARACTERS} caracteres, o que nenhuma conta tem.",
    f"A page of the PDF has over {PAGE_CHARACTERS} characters, which no bill has.",
)
TOO_SLOW = (
    Text(
        "A leitura do PDF passou do limite de {seconds} segundos.",
        "Reading the PDF went past the limit of {seconds} seconds.",
    )
    + TYPE_INSTEAD
)
FAILED = (
    Text(
        f"A leitura do PDF falhou: ele está danificado, ou pede mais de {MEMORY_MB} MB de memória.",
        f"Reading the PDF failed: it is damaged, or needs over {MEMORY_MB} MB of memory.",
    )
    + TYPE_INSTEAD
)
WHICH_FILE = Text("Arquivo {number} de {count}: ", "File {number} of {count}: ")
SEVERAL_UNITS = Text(
    "As contas são de {count} unidades diferentes: a distribuidora, a cidade ou o consumo de um "
    "mesmo mês não coincidem. Indique só as de uma unidade, ou ponha-as numa pasta e use "
    "pvsheet batch.",
    "The bills are of {count} different units: the distributor, the town or a month's consumption "
    "differs. Give only those of one unit, or put them in a folder and use pvsheet batch.",
)
