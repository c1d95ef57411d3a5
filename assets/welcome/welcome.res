<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE resources PUBLIC "-//NISO//DTD resource 2005-1//EN" "http://www.daisy.org/z3986/2005/resource-2005-1.dtd">
<resources xmlns="http://www.daisy.org/z3986/2005/resource/" version="2005-1">
<scope nsuri="http://www.daisy.org/z3986/2005/ncx/">
<nodeSet id="pages" select="//smilCustomTest[@bookStruct='PAGE_NUMBER']">
<resource id="pages-en" xml:lang="en"><text>Page numbers</text></resource>
</nodeSet>
</scope>
</resources>
