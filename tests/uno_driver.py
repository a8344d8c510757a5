"""Sets named cells in a workbook open in LibreOffice, and reads named cells back.

Run by a Python that has `uno`. Standard input is the job of `libreoffice.drive`, as JSON.
"""

import json
import os
import subprocess
import sys
import time


def main():
    import uno
    from com.sun.star.beans import PropertyValue
    from com.sun.star.connection import NoConnectException

    job = json.load(sys.stdin)
    pipe = f"pipe,name=pvsheet{os.getpid()};urp;"
    office = subprocess.Popen([*job["command"], "--headless", "--norestore", f"--accept={pipe}"])
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            break
        except NoConnectException:
            time.sleep(0.1)
    desktop = context.ServiceManager.createInstanceWithContext(
        "com.sun.star.frame.Desktop", context
    )
    try:
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        book = desktop.loadComponentFromURL(
            uno.systemPathToFileUrl(job["file"]), "_blank", 0, hidden
        )

        def cells(name):
            return book.NamedRanges.getByName(name).getReferredCells()

        def described(name):
            wizard = context.ServiceManager.createInstance(
                "com.sun.star.sheet.FunctionDescriptions"
            )
            found = {entry.Name: entry.Value for entry in wizard.getByName(name)}
            return [found["Description"], *((a.Name, a.Description) for a in found["Arguments"])]

        if job["recalculate"]:
            book.calculateAll()
        answers = []
        for case in job["cases"]:
            book.enableAutomaticCalculation(False)
            for name, rows in case.items():
                cells(name).clearContents(1 | 2 | 4 | 16)
                for top, row in enumerate(rows):
                    for left, value in enumerate(row):
                        if value is not None:
                            cell = cells(name).getCellByPosition(left, top)
                            (cell.setString if isinstance(value, str) else cell.setValue)(value)
            book.enableAutomaticCalculation(True)
            book.calculate()
            answers.append({name: cells(name).getDataArray() for name in job["read"]})
            answers[-1] |= {name: described(name) for name in job["describe"]}
        book.close(True)
    finally:
        desktop.terminate()
        office.wait(60)
    json.dump(answers, sys.stdout)


if __name__ == "__main__":
    main()
