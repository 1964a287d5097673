<worksheet><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1"><v>88.709999999999994</v></c></row>
<row r="3"><c t="inlineStr"><is><t>a "cap"</t></is></c><c><f>1+2</f><v>3</v></c><c r="C3" t="s"><v>1</v></c><c r="D3" t="n"><v>4E-1</v></c></row>
</sheetData></worksheet>
