<?xml version = "1.0"?>
<CPLEXSolution version="1.2">
 <header objectiveValue="3" solutionStatusString="optimal"/>
 <variables><variable name="&#120;" index="0" value="1.5"/><variable name="n" value="2"/></variables>
</CPLEXSolution>
